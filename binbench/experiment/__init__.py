"""Planning runs, and executing them."""

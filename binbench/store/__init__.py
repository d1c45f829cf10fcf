"""The results format: rows, writing, reading and rechecking. See docs/results.md."""

"""The catalogue of sets, downloads, generators and known values."""

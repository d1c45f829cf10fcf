"""From a file's bytes to instances, one module per format."""

"""What binbench asks of the operating system."""

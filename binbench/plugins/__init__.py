"""Solvers from outside: Python files, installed packages and executables."""

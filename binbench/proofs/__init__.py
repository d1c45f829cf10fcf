"""Rechecking a stored proof, with no code of any solver."""

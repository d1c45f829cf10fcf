"""Finished tables as text, CSV, Markdown, LaTeX and HTML."""

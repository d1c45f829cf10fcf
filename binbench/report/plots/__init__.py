"""Plots of stored runs, and pictures of packings."""

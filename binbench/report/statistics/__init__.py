"""Intervals and tests. Their unit is the instance, never the run."""

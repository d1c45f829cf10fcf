"""Which stored runs a report is about, and which of them can be compared."""

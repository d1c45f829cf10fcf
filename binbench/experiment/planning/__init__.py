"""From a request or a config to a list of tasks, each of which is one run."""

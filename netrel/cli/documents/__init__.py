"""The commands that write a file: a report, a diagram, a converted model or an example."""

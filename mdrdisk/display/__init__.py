"""The Rich parts that all views use."""

"""One disk, as its instrument sees it."""

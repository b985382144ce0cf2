"""The page: parse the request, call one operation, and send its result."""

"""One module for each verb. Each returns a frozen result and never prints."""

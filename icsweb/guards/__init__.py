"""What stands between a request and the product: throttling, origins, content policy."""

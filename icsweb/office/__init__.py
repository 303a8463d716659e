"""Django admin, where an admin runs incidents."""

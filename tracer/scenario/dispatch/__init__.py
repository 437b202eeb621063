"""The [dispatch] section."""

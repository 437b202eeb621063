"""A run as one web page that steps forward and back. Everything it shows is worked out here."""

"""The generating units of a dispatch, from a file or from inline tables."""

"""The application, built up one job at a time: `watching`, then `keeping`, then `working`, then `main`."""

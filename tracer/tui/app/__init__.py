"""The application, built up one job at a time: `watching`, then `saving`, then `working`, then `main`."""

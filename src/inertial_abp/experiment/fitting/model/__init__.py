"""The particle and the camera: their parameters and exact second moments."""

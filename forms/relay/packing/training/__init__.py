"""Makes a model file from text. The app never imports this."""

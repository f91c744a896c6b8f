"""The network, the model, errors and defaults: what every other folder builds on."""

"""The commands that compute figures for a model, or for many."""

"""The commands under `netrel life`, which turn failure records into failure laws."""

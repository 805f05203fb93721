"""Model files: TOML that holds a whole network or station, with its question, types and risks.

It is the one format that loses nothing. A model file may name other files: a register for its cables, a
file of types, or a network for a station's end. The parsed content of a file is called its *document*.
"""

"""What a caller says beside the model itself, and how that is applied.

A `request` holds the keywords of `load`. `patterns` finds the terminals that they name, `defaults` fills what
the model lacks, and `documents` opens the files of types.
"""

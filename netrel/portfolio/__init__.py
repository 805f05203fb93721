"""Many models in one run: `batch` analyses each, and ranks them.

`finding` turns folders and patterns into files. Each file becomes a *job*, which a worker turns into an
*outcome*: the model's *row* of the ranking, with the files that it rests on. The *journal* is a file of the
finished rows, from which an interrupted run goes on.
"""

"""Where work runs, with no knowledge of what the work is.

A *pool* takes tasks and runs them on its *workers*: threads, local processes (both in `pools`), or the
machines of a Dask cluster (`cluster`). A *remote* pool's workers cannot see the user's files. A pool's
*width* is the number of tasks that keep it busy.
"""

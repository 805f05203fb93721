"""Bytes and text on disk, with no knowledge of what they mean.

Read every user's file through `text`, which limits its size, finds its encoding, and lets a caller see what
was read. Write every file through `atomic`, which writes it whole or not at all, and never over an input.
A *code page* is one of the encodings from before UTF-8, which old exports still use.
"""

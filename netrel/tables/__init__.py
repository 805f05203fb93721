"""Tables, in and out: the one reader behind every command. Knows nothing of networks or statistics."""

"""Reading measured tracks: a file's cells → named columns → numbers → track, t, x, y, theta."""

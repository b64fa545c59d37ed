"""Reading measured tracks: a file's cells → named columns → numbers → track, t, x, y, theta.

reading.py calls the steps in turn: formats/ opens a `Table`, roles.py and columns.py say what each
column holds, points.py makes sorted points of them, and markers.py, time_base.py and angles.py find
the bodies, their times and their headings.
"""

"""The formats that are not read: how each starts, and the shortest way from it to a table."""

import re

_AS_CSV = 'to_csv("tracks.csv")'
_AS_NPZ = 'numpy.savez("tracks.npz", t=t, x=x, y=y), with a row a frame and a column a particle'
_FORMATS = {
    rb"MATLAB 7\.3": "a MATLAB 7.3 file, which is HDF5; in MATLAB, save it again with -v7",
    rb"(.{512})?\x89HDF\r\n": (
        f"HDF5; if pandas or DeepLabCut wrote it, use pandas.read_hdf(path).{_AS_CSV}, and "
        f"otherwise take its arrays with h5py and use {_AS_NPZ}"
    ),
    rb"(\xef\xbb\xbf)?(<\?xml[^>]*>)?\s*<(TrackMate|Tracks)\b": (
        "TrackMate's XML; in TrackMate, open Tracks, choose Spots, and export that table to CSV"
    ),
    rb"(\xef\xbb\xbf)?<\?xml": "XML; export a CSV table from the program that wrote it",
    rb"ITEM: (TIMESTEP|TIME|UNITS)\s": (
        "a LAMMPS dump; write a table of its atoms' lines (id, xu, yu), each with its frame's "
        "time, under the header id,x,y,t"
    ),
    rb"(\xdf\x65){4}": (
        "a GSD file; take each frame's particles.position with gsd.hoomd.open(path), unwrap them "
        f"with particles.image, and use {_AS_NPZ}"
    ),
    rb"\x80[\x02-\x05]|\([dl]p\d+\n|c(copy_reg|numpy[\w.]*|pandas[\w.]*)\n": (
        "a pickle, which is never opened, since it can run any code; if you trust it, use "
        f"pandas.read_pickle(path).{_AS_CSV}"
    ),
    rb"SQLite format 3\0": f"an SQLite database; use pandas.read_sql(query, connection).{_AS_CSV}",
    rb"ARROW1\0": f"a Feather file; use pandas.read_feather(path).{_AS_CSV}",
    rb'\s*(\[\s*)?\{\s*"[^"\n]*"\s*:\s*[\[{]|\s*\[\s*\{\s*"': (
        f"JSON; use pandas.read_json(path).{_AS_CSV}"
    ),
    rb".{257}ustar[\0 ]": "a tar archive; unpack it, and name the files that hold tracks",
    rb"7z\xbc\xaf|Rar!\x1a": "a 7z or rar archive; unpack it, and name the files that hold tracks",
    rb"\x89PNG|\xff\xd8\xff|II\*\0|MM\0\*|RIFF....AVI |\0...ftyp": (
        "a picture or a film; track its particles first, as with trackpy or TrackMate"
    ),
}


def refuse(data: bytes) -> None:
    for start, description in _FORMATS.items():
        if re.match(start, data[:1000], re.DOTALL):
            raise ValueError(f"it is {description}")

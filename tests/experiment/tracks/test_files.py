"""However a table is saved, it gives the same tracks, or an error that names the cause."""

import re
import zipfile

import numpy as np
import pytest

import inertial_abp as abp
from inertial_abp.experiment.tracks import size
from support.track_files import assert_same, read_back, swimmers, workbook

TRUE = swimmers()
CLEAN = TRUE.to_csv(index=False)
HEADER, BODY = CLEAN.split("\n", 1)
UNITS = "track,frame,t (s),x (µm),y (µm),theta\n" + BODY


def saved(**options):
    return TRUE.to_csv(index=False, **options)


def with_thousands(table, group, decimal):
    x = [f"{x:,}".translate({44: group, 46: decimal}) for x in table.x]
    return table.assign(x=x).to_csv(index=False, sep=";", decimal=decimal)


SPELLINGS = {
    **{code: UNITS.encode(code) for code in ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"]},
    **{code: UNITS.encode(code) for code in ["cp1252", "mac-roman"]},
    "shift-jis title": ("軌跡\n" + CLEAN).encode("shift-jis"),
    **{f"line end {end!r}": saved(lineterminator=end) for end in ["\r\n", "\r"]},
    **{f"separator {sep!r}": saved(sep=sep) for sep in "\t;| "},
    **{f"decimal comma and {sep!r}": saved(sep=sep, decimal=",") for sep in "\t; ,"},
    "aligned": TRUE.to_string(index=False),
    "spaces and units": UNITS.replace(",", "  "),
    "space after comma": CLEAN.replace(",", ", "),
    "quotes": saved(quoting=1),
    "exponents": TRUE.astype(float).to_csv(index=False, float_format="%.18e"),
    "plus signs": saved(float_format="%+.4f"),
    "minus signs": CLEAN.replace("-", "−"),
    "1,234.5": with_thousands(TRUE, ",", "."),
    "1.234,5": with_thousands(TRUE, ".", ","),
    "1 234,5": with_thousands(TRUE, "\N{NO-BREAK SPACE}", ","),
    "upper case": CLEAN.upper(),
    "title": "Run 3, robots\n\nfps,25,gain,2\ndate,operator\n" + CLEAN,
    "group names": "who,when,when,where,where,where\n" + CLEAN,
    "units row": f"{HEADER}\n,,s,mm,mm,rad\n{BODY}",
    "excel's hint": "sep=;\n" + saved(sep=";"),
    "comments": f"# gain 2 of 3\n# {HEADER}\n{BODY}# 180 rows\n".replace(",", " "),
    "empty rows": CLEAN.replace("\n9,0,", "\n\n,,,,,\n  \n9,0,") + ",,,,,\n\n",
    "lost to the end": saved(sep=" ") + "".join(f"2 {n} nan nan nan nan\n" for n in range(60, 150)),
    "remark below": CLEAN + "end of file\n",
    "empty last column": CLEAN.replace("\n", ",\n"),
    "stray quote": TRUE.assign(remark="5").to_csv(index=False).replace(",5\n", ',"5\n', 1),
    "shuffled": TRUE.sample(frac=1, random_state=1).iloc[:, ::-1].to_csv(),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spellings_of_one_table(spelling, tmp_path):
    assert_same(read_back(SPELLINGS[spelling], tmp_path), TRUE)


@pytest.mark.parametrize("lost", ["", "nan", "NaN", "inf", "-Inf", "NA", "#N/A", "#DIV/0!", "-"])
def test_lost_frames_are_left_out(lost, tmp_path):
    table = TRUE[["x", "y", "track", "frame", "t", "theta"]].astype({"x": object})
    table.loc[[0, 7, 8], "x"] = lost
    tracks = read_back(table, tmp_path)
    assert_same(tracks, TRUE.drop([0, 7, 8]))
    assert "177 points in 3 tracks, with 1 gap" in tracks.attrs["taken"]


def test_a_lost_angle_keeps_its_position(tmp_path):
    table = TRUE.assign(theta=TRUE.theta.mask(TRUE.frame == 5))
    assert_same(read_back(table, tmp_path), table)


@pytest.mark.parametrize(
    ("rows", "t", "x", "note"),
    [
        ("5,000;7.5;1.25|5,040;7.6;1.5", [5000, 5040], 7.5, "comma of 5,000 in t is taken to mark"),
        ("5.000;7,5;1,25|5.040;7,6;1,5", [5000, 5040], 7.5, "point of 5.000 in t is taken to mark"),
        ("960;7.5;1|1,000;7.6;2", [960, 1000], 7.5, "taken to mark thousands"),
        ("5,000;7.125;1.250|5,040;7.625;1.500", [5000, 5040], 7.125, "taken to mark thousands"),
        ("0.5;1,234;1,250|1.0;1,235;1,500", [0.5, 1], 1234, "taken to mark thousands"),
        ("999,960;7;1|1,000,000;8;2", [999_960, 10**6], 7, None),
        ("5,000;7,5;1,25|5,040;7,6;1,5", [5, 5.04], 7.5, None),
        ("5.000;7.125;1.250|5.040;7.625;1.500", [5, 5.04], 7.125, None),
        ("0,000;7.125;1.250|0,040;7.625;1.500", [0, 0.04], 7.125, None),
        ("5,000;7;1|5,040;8;2", [5, 5.04], 7, "comma of 5,000 in t is taken as a decimal mark"),
    ],
)
def test_other_columns_show_which_mark_groups_thousands(rows, t, x, note, tmp_path, caplog):
    tracks = read_back("t;x;y\n" + rows.replace("|", "\n"), tmp_path)
    assert (tracks.t.tolist(), tracks.x[0]) == (t, x)
    assert note in caplog.text if note else not caplog.text


def test_parquet_is_known_by_its_content(tmp_path):
    assert_same(read_back(TRUE.set_index("frame").to_parquet(), tmp_path), TRUE)


def test_a_file_longer_than_what_is_sniffed_or_held_at_once(tmp_path):
    long = swimmers(frames=51_000, ids=[1]).drop(columns="theta")
    assert_same(read_back(long, tmp_path), long, "track t x y")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "it is empty"),
        ("t,x,y\n", "no rows of numbers"),
        ("t,x,y\n0,nan,nan\n1,nan,nan\n", "no row has a position"),
        ("t,x,y\n0,1,\n1,2,\n", "y is empty"),
        ("t,x,y\n0,1,2\n", "no track has more than one point"),
        ("title\nt,x,y\n0,1,2\n\n1,about 3,4\n", "line 5, column x: 'about 3' is not a number"),
        ("t,x,y\n0,1,2\n1,3.4e38,4\n", "line 3, column x: '3.4e38' is too large"),
        ("t,x,y\n0,1,2\n1,3,5,4\n", "line 3 has 4 cells where the table has 3"),
        ("t x y z\n0 1 2 0\n1 4 0\n", "line 3 has 3 cells where the table has 4"),
        ("t;x;y\n0;1,5;2\n1;2.5;4\n2;3,5;4\n", "line 3, column x: '2.5' has another decimal"),
        ("t;x;y\n0;998;2\n1;1,002;4\n", "'1,002' may have a thousands mark"),
        ("t;x;y\n0;998;2\n1;1.002;4\n", "'1.002' may have a thousands mark"),
        (np.arange(99.0).tobytes(), "not text, xlsx or parquet"),
        (TRUE.to_parquet()[:500], "not a whole parquet file"),
        (b"PK\x03\x04 cut short", "not a whole workbook"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "bytes",
)
def test_a_bad_file_is_named_with_its_fault(content, message, tmp_path):
    with pytest.raises(ValueError, match=f"tracks.csv: .*{re.escape(message)}"):
        read_back(content, tmp_path)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"absent\.csv"):
        abp.read_tracks(tmp_path / "absent.csv")
    with pytest.raises(ValueError, match="is a folder"):
        abp.read_tracks(tmp_path)


def test_too_much_is_refused_before_it_is_parsed(tmp_path, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(size.BYTES + 10**8)  # sparse
    with pytest.raises(ValueError, match=r"2\.1 GB of data are over the limit of 2 GB"):
        abp.read_tracks(tmp_path / "huge.csv")

    monkeypatch.setattr(size, "POINTS", 179)
    for content in ["not a table\n" * 181, TRUE.to_parquet(), workbook(a=TRUE)]:
        with pytest.raises(ValueError, match="180 rows are over the limit of 179"):
            read_back(content, tmp_path)

    monkeypatch.setattr(size, "BYTES", 10_000)
    with zipfile.ZipFile(tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", "0" * 20_000)
    with pytest.raises(ValueError, match="GB of data are over the limit"):
        abp.read_tracks(tmp_path / "packed.xlsx")

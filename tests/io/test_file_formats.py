"""Archives, binary formats and workbooks."""

import bz2
import gzip
import io
import lzma
import sys
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat
from user_files import PLAIN, TABLE, read

import proxcov


def saved(save):
    save(file := io.BytesIO())
    return file.getvalue()


def zipped(members):
    with ZipFile(file := io.BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def workbook(part, old, new):
    """The table as a workbook, with one replacement in its XML."""
    archive = ZipFile(io.BytesIO(saved(lambda file: TABLE.to_excel(file, index=False))))
    members = {name: archive.read(name) for name in archive.namelist()}
    assert old in members[part]
    return zipped(members | {part: members[part].replace(old, new)})


NAMES = np.array(list(TABLE))
SHEET, CELL = "xl/worksheets/sheet1.xml", b'<c r="B3" t="n"><v>5.5</v></c>'
FORMATS = {
    "gzip": lambda: gzip.compress(PLAIN.encode()),
    "bzip2": lambda: bz2.compress(PLAIN.encode()),
    "xz": lambda: lzma.compress(PLAIN.encode()),
    "zip": lambda: zipped({"d/a.csv": PLAIN, "__MACOSX/d/._a.csv": "x", "README.txt": "Hi"}),
    "zipped workbook": lambda: zipped({"a.xlsx": saved(TABLE.to_excel)}),
    "npz": lambda: saved(lambda file: np.savez(file, X=TABLE, names=NAMES, rate=2, junk={})),
    "mat": lambda: saved(lambda file: savemat(file, {"s": {"X": TABLE.values, "names": NAMES}})),
}


@pytest.mark.parametrize("kind", FORMATS)
def test_a_format_is_known_by_its_content(tmp_path, kind):
    content = FORMATS[kind]()
    pd.testing.assert_frame_equal(read(tmp_path, content).frame, TABLE)
    with pytest.raises(proxcov.InputError):
        read(tmp_path, content[:-20])


def test_parquet(tmp_path, monkeypatch):
    pytest.importorskip("pyarrow")
    frame = TABLE.assign(when=pd.date_range("2024-01-01", periods=4), kind=list("uvuv"))
    content = frame.astype({"b": "Float64"}).set_axis([7, 3, 9, 4]).to_parquet()
    pd.testing.assert_frame_equal(read(tmp_path, content).frame, TABLE)
    with pytest.raises(proxcov.InputError, match="Cannot read"):
        read(tmp_path, content[:-20])
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(proxcov.InputError, match="pip install pyarrow"):
        read(tmp_path, content)


@pytest.mark.parametrize(
    "content",
    [
        zipped({"first.csv": "a,b\n1,2\n3,4\n", "second.csv": PLAIN}),
        saved(lambda file: np.savez(file, first=np.eye(3), second=TABLE)),
        saved(lambda file: savemat(file, {"first": np.eye(3), "second": TABLE.values})),
    ],
    ids=["zip", "npz", "mat"],
)
def test_several_members_are_listed_and_one_is_picked(tmp_path, content):
    with pytest.raises(proxcov.InputError, match=r"--member.*\n  1\. 'first.*\n  2\. 'second"):
        read(tmp_path, content)
    np.testing.assert_array_equal(read(tmp_path, content, member="second").frame, TABLE)


def test_a_code_in_single_precision_is_found_as_it_is_typed(tmp_path, rng):
    array = rng.normal(size=(20, 2)).astype(np.float32)
    array[:3] = -99.99
    content = saved(lambda file: np.save(file, array))
    assert "--na=-99.99." in read(tmp_path, content).notes[0]
    assert read(tmp_path, content, missing=["-99.99"]).frame.count().tolist() == [17, 17]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b"X\n\0\0\0\3\0\4\3\1", mtime=0), r"\.rds.*write\.csv\(readRDS"),
        (lzma.compress(b"RDX3\nX\n\0\0\0\3"), r"\.RData.*write\.csv"),
        (b"$FL2@(#) IBM SPSS\0", r"SPSS.*Export"),
        (b"MATLAB 7.3 MAT-file\0", "'-v7'"),
        (b"<stata_dta>\0", "export delimited"),
    ],
)
def test_a_foreign_format_is_named_with_the_way_out(tmp_path, content, message):
    with pytest.raises(proxcov.InputError, match=message):
        read(tmp_path, content)


def test_a_formula_that_gave_the_empty_string_is_missing(tmp_path):
    content = workbook(SHEET, CELL, b'<c r="B3" t="str"><f>IF(A3>0,A3,"")</f><v></v></c>')
    pd.testing.assert_frame_equal(read(tmp_path, content).frame, TABLE.replace(5.5, np.nan))


@pytest.mark.parametrize(
    ("part", "old", "new", "message"),
    [
        (SHEET, CELL, b'<c r="B3"><f>A3*2</f><v/></c>', "Line 3.*'=A3\\*2' is no number"),
        (SHEET, CELL, b"<c", "no readable .xlsx"),
        (SHEET, CELL, b'<c r="B3" t="s"><v>99</v></c>', "no readable .xlsx"),
        ("xl/workbook.xml", b"<sheets>", b"<", "no readable .xlsx"),
        (
            "xl/workbook.xml",
            b"schemas.openxmlformats.org/spreadsheetml/2006",
            b"purl.oclc.org/ooxml/spreadsheetml",
            "Strict Open XML.*Save it as",
        ),
    ],
)
def test_a_strict_or_damaged_workbook_gets_a_message(tmp_path, part, old, new, message):
    with pytest.raises(proxcov.InputError, match=message):
        read(tmp_path, workbook(part, old, new))

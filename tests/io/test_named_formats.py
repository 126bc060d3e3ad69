"""Files that name their own format, R's kinds of columns, and the truths of a sweep."""

import io
import struct

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import mmwrite, savemat
from user_files import read

from proxcov import InputError
from proxcov.io import truths

CHAIN = 3 * np.eye(4) - np.eye(4, k=1) - np.eye(4, k=-1)
GENES = "g1\t7\t0.1\t0.5\t-1\ng2\t8\t1.2\t0.3\t2\n"
TRIANGLE = "1.0\n.42 1.0\n.30 .35 1.0\n"


@pytest.mark.parametrize("form", [np.asarray, sparse.coo_array])
def test_matrix_market(tmp_path, form):
    mmwrite(content := io.BytesIO(), form(CHAIN))
    np.testing.assert_array_equal(read(tmp_path, content.getvalue()).frame, CHAIN)


@pytest.mark.parametrize(
    "text",
    [
        "coordinate real symmetric\n% D\n\n2 2 3\n1 1 1.5d+01\n2 1 -6.26D-01\n2 2 2.D0\n\n",
        "array real general\n2 2\n1.5D1\n-.626\n-6.26D-01\n2\n",
    ],
)
def test_matrix_market_from_fortran(tmp_path, text):
    frame = read(tmp_path, f"%%MatrixMarket matrix {text}").frame
    assert frame.to_numpy().tolist() == [[15, -0.626], [-0.626, 2]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("coordinate real symmetric\n2 2 3\n1 1 4\n2 1 1\n1 2 1\n", "both triangles"),
        ("coordinate real general\n2 2 1\n1 1 1.5-101\n", "line 3"),  # Fortran's, beyond 1e-99
        ("coordinate real general\n2 2 1\n1 1 1,5\n", "line 3"),
        ("coordinate integer general\n2 2 1\n1 1 1.5\n", "line 3"),
        ("coordinate pattern general\n2 2 1\n1 1 5\n", "line 3"),
        ("array real symmetric\n2 2\n4\n1\n", "ends before"),
    ],
)
def test_matrix_market_that_scipy_would_misread_is_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, f"%%MatrixMarket matrix {text}")


@pytest.mark.parametrize(("sizes", "is_noted"), [("2\t3", False), ("5\t3", True), ("2\t4", True)])
def test_a_gct_file_of_another_size_than_it_declares_gets_a_note(tmp_path, sizes, is_noted):
    notes = read(tmp_path, f"#1.2\n{sizes}\nNAME\tDescription\ta\tb\tc\n{GENES}\n").notes
    assert ("but has 2 of 3" in " ".join(notes)) == is_noted


@pytest.mark.parametrize(
    "head",
    [
        "#1.3\n2\t3\t1\t1\nid\tchromosome\ta\tb\tc\ndose\tna\t0\t2.5\t10\n",
        "#1.2\t\t\t\t\n2\t3\t\t\t\nNAME\tDescription\ta\tb\tc\n",
    ],
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_annotations_of_a_gct_file_are_no_data(tmp_path, head, end, encoding):
    frame = read(tmp_path, (head + GENES).replace("\n", end).encode(encoding), transpose=True).frame
    assert frame.to_dict("list") == {"g1": [0.1, 0.5, -1], "g2": [1.2, 0.3, 2]}


def test_arff(tmp_path):
    text = (
        "% about\n@relation r\n@attribute x real\n@attribute kind {u,v}\n@data\n1.5,u\n?,v\n3,u\n"
    )
    frame = read(tmp_path, text.encode()).frame
    pd.testing.assert_frame_equal(frame, pd.DataFrame({"x": [1.5, np.nan, 3]}))


@pytest.mark.parametrize(
    "first", ["*Vertices 3", "##fileformat=VCFv4.2", "# vtk DataFile Version 2.0", "#1.3\n2 3"]
)
def test_another_named_format_is_refused_with_a_remedy(tmp_path, first):
    with pytest.raises(InputError, match="CSV"):
        read(tmp_path, f"{first}\n1 2 3\n2 1 5\n7 2 2\n".encode())


@pytest.mark.parametrize("above", ["250\n", "250\na b c\n", "/covariance\n250\na b c\n"])
@pytest.mark.parametrize("delimiter", [" ", "\t", ","])
def test_a_sample_size_above_a_triangle(tmp_path, above, delimiter):
    dataset = read(
        tmp_path, (above + TRIANGLE).replace(" ", delimiter).encode(), is_covariance=True
    )
    assert dataset.frame.to_numpy().tolist() == [[1, 0.42, 0.3], [0.42, 1, 0.35], [0.3, 0.35, 1]]
    assert "--samples 250" in " ".join(dataset.notes)


@pytest.mark.parametrize(
    ("header", "names"),
    [("a\xa0b\xa0c", ["a", "b", "c"]), ("a\xa01 a\xa02 b", ["a 1", "a 2", "b"])],
)
def test_no_break_spaces_part_names_only_where_no_other_space_does(tmp_path, header, names):
    dataset = read(tmp_path, f"250\n{header}\n{TRIANGLE}".encode(), is_covariance=True)
    assert list(dataset.frame.columns) == names


def test_a_first_variance_is_no_sample_size(tmp_path):
    frame = read(tmp_path, b"250\n3 90\n1 2 70\n", is_covariance=True).frame
    assert np.diag(frame).tolist() == [250, 90, 70]


def rds(tmp_path, frame, change):
    """A frame that rdata wrote, after `change` has given its R object further attributes."""
    rdata = pytest.importorskip("rdata")
    convert = rdata.conversion.convert_python_to_r_data
    parsed = convert(frame)

    def give(target, **attributes):
        converter = rdata.conversion.ConverterFromPythonToR()
        target.attributes = converter.convert_to_r_attributes(attributes)
        target.info.attributes, target.info.object = True, "class" in attributes

    change(parsed.object, give)
    return read(tmp_path, rdata.unparser.unparse_data(parsed))


@pytest.fixture
def frame(rng):
    return pd.DataFrame(rng.standard_normal((9, 3)), columns=["a", "b", "c"])


@pytest.mark.parametrize("classes", [["Date"], ["POSIXct", "POSIXt"]])
def test_rs_dates_are_left_out(tmp_path, frame, classes):
    dataset = rds(tmp_path, frame, lambda r, give: give(r.value[0], **{"class": np.array(classes)}))
    pd.testing.assert_frame_equal(dataset.frame, frame[["b", "c"]])


def test_rs_integer64_is_read_as_integers(tmp_path, frame):
    whole = np.array([5, -3, 0, 2**40, -(2**63), 7, -1, 12, 9])

    def change(r, give):
        r.value[1].value = whole.view(float)
        give(r.value[1], **{"class": "integer64"})

    expected = frame.assign(b=[5, -3, 0, 2**40, np.nan, 7, -1, 12, 9])
    pd.testing.assert_frame_equal(rds(tmp_path, frame, change).frame, expected)


def test_rs_matrix_objects_get_advice_that_converts_them(tmp_path):
    pytest.importorskip("rdata")
    s4_object = b"X\n" + struct.pack(">4i", 2, 0x040300, 0x020300, 25)
    with pytest.raises(InputError, match=r"write\.csv\(as\.matrix\(readRDS"):
        read(tmp_path, s4_object)


def test_a_column_from_rs_scale_is_a_column(tmp_path, frame):
    dataset = rds(tmp_path, frame, lambda r, give: give(r.value[1], dim=np.array([9, 1], "i")))
    pd.testing.assert_frame_equal(dataset.frame, frame)


def test_two_of_rs_columns_with_one_name_both_stay(tmp_path, frame):
    attributes = {"names": np.array(["a", "a", "c"]), "class": "data.frame"}
    attributes["row.names"] = np.arange(1, 10, dtype="i")
    dataset = rds(tmp_path, frame, lambda r, give: give(r, **attributes))
    pd.testing.assert_frame_equal(dataset.frame, frame.rename(columns={"b": "a.2"}))


def test_rs_time_series_is_a_matrix(tmp_path, frame):
    attributes = {"dim": np.array([9, 3], "i"), "tsp": np.array([1.0, 9, 1])}
    attributes["class"] = np.array(["mts", "ts", "matrix"])
    values = frame.to_numpy()
    dataset = rds(tmp_path, values.ravel("F"), lambda r, give: give(r, **attributes))
    np.testing.assert_array_equal(dataset.frame, values)


def test_a_truth_is_chosen_among_several_by_its_name(tmp_path):
    savemat(path := tmp_path / "two.mat", {"Sigma": np.linalg.inv(CHAIN), "Omega": CHAIN})
    with pytest.raises(InputError, match=r"(?s)with two\.mat:NAME.*'Omega'"):
        truths.read(path)
    np.testing.assert_array_equal(truths.read(tmp_path / "two.mat:Omega").frame, CHAIN)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("truth", [CHAIN.astype(int), np.round(0.8 * CHAIN / 3, 2)])
def test_a_truth_from_pandas_is_read_with_no_advice_for_fit(tmp_path, truth):
    pd.DataFrame(truth).to_csv(path := tmp_path / "truth.csv", index=False)
    dataset = truths.read(path)
    np.testing.assert_array_equal(dataset.frame, truth)
    assert "--" not in " ".join(dataset.notes)


def test_a_truth_keeps_the_facts_of_its_notes(tmp_path):
    (path := tmp_path / "truth.txt").write_text(f"250\n{TRIANGLE}")
    assert truths.read(path).notes[0] == "Skipped line 1, above the matrix."


@pytest.mark.parametrize(
    "text",
    [
        "1,2\n3,5\n7,1\n2,2\n",
        "a,b,c\n1,,2\n,1,0\n2,0,1\n",
        "a,b,c\n1,0,2\n0,1,one\n2,0,1\n",
        "a;b\n1.5;0,5\n0,5;2\n",
        "a;b\n1,250;0\n0;2\n",
    ],
)
def test_a_bad_truth_names_no_option_of_fit(tmp_path, text):
    (path := tmp_path / "truth.csv").write_text(text)
    with pytest.raises(InputError, match="as CSV or npy") as error:
        truths.read(path)
    assert str(error.value).count("--") == 1

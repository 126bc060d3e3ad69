"""Files as psychologists, ecologists and traders save them."""

import io
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat
from user_files import read

from proxcov import InputError
from proxcov.io import lettering, plain, statistics
from proxcov.io.preparing import prepare
from proxcov.io.table import ReadOptions

R = [[1, 0.5, -0.2], [0.5, 1, -0.4], [-0.2, -0.4, 1]]
SPSS = """Correlations,,,,
,,a,b,c
a,Pearson Correlation,1,.500**,-.200*
,Sig. (2-tailed),,.000,.012
,N,90,90,90
b,Pearson Correlation,.500**,1,-.400**
,Sig. (2-tailed),.000,,.000
,N,90,90,88
c,Pearson Correlation,-.200*,-.400**,1
,Sig. (2-tailed),.012,.000,
,N,90,88,90
**. Correlation is significant at the 0.01 level (2-tailed).,,,,
"""
APA = """Variable,M,SD,1,2
1. a,3.1,0.8,,
2. b,2.2,0.9,.50**,
,,,"[.38, .62]",
3. c,6.5,1.1,-.20*,"-.40** [-.52, -.24]"
,,,"[-.35, -.04]",
"""
ITEMS = pd.DataFrame({"q1": [1.0, 2, 9, 4, 2], "q2": [3.0, 1, 2, 2, 5]})


@pytest.mark.parametrize("text", [SPSS, APA])
def test_correlation_tables_as_spss_and_apa_print_them(tmp_path, text):
    frame = read(tmp_path, text, is_covariance=True).frame
    assert (list(frame), frame.to_numpy().tolist()) == (list("abc"), R)


@pytest.mark.parametrize("diagonal", [0, 0.82])
def test_a_diagonal_of_reliabilities_or_zeros_can_be_set_to_one(tmp_path, diagonal):
    text = pd.DataFrame(np.where(np.eye(3), diagonal, R), columns=list("abc")).to_csv(index=False)
    with (
        warnings.catch_warnings(action="error"),
        pytest.raises((UserWarning, InputError), match="--unit-diagonal"),
    ):
        prepare(read(tmp_path, text, is_covariance=True), True, "drop", False)
    assert (
        read(tmp_path, text, is_covariance=True, unit_diagonal=True).frame.to_numpy().tolist() == R
    )


def test_a_code_just_above_a_scale_gets_a_note_and_a_count_does_not(tmp_path, rng):
    items, counts = rng.integers(1, 6, (200, 3)), rng.poisson(2, (200, 30))
    items[:4, 0] = 8
    notes = [
        read(tmp_path, pd.DataFrame(x).add_prefix("q").to_csv(index=False)).notes
        for x in (items, counts)
    ]
    assert "pass --na=8" in notes[0][0]
    assert notes[1] == []


def test_a_sav_file_with_its_declared_missing_values(tmp_path):
    pytest.importorskip("pyreadstat").write_sav(
        ITEMS, tmp_path / "x.sav", missing_ranges={"q1": [9]}
    )
    pd.testing.assert_frame_equal(
        read(tmp_path, (tmp_path / "x.sav").read_bytes()).frame, ITEMS.replace(9, np.nan)
    )


def test_a_dta_file_gives_values_and_not_their_labels(tmp_path):
    items = ITEMS.replace(9, np.nan)
    items.to_stata(
        stream := io.BytesIO(), write_index=False, version=118, value_labels={"q2": {1: "never"}}
    )
    pd.testing.assert_frame_equal(read(tmp_path, stream.getvalue()).frame, items)


def test_an_rds_file_and_the_codes_that_haven_keeps_in_it(tmp_path):
    pytest.importorskip("rdata").write_rds(tmp_path / "x.rds", ITEMS)
    pd.testing.assert_frame_equal(read(tmp_path, (tmp_path / "x.rds").read_bytes()).frame, ITEMS)
    kept = statistics.without_declared(
        np.array([1.0, 9, 97]), {"na_values": [9], "na_range": [90, 99]}
    )
    np.testing.assert_array_equal(kept, [1, np.nan, np.nan])


@pytest.mark.parametrize(
    ("first", "names"),
    [
        ("Close,Close,Close", ["A", "B", "C"]),
        ("Close,Close,Open", ["Close A", "Close B", "Open C"]),
    ],
)
def test_a_second_header_tells_repeated_names_apart(tmp_path, first, names):
    rows = "".join(f"2021-01-0{k},0.{k},0.{k * k},-0.{9 - k}\n" for k in range(1, 6))
    assert list(read(tmp_path, f"Price,{first}\nTicker,A,B,C\nDate,,,\n{rows}").frame) == names


def test_a_transposed_table_takes_its_unique_labels_for_names(tmp_path, rng):
    savemat(
        stream := io.BytesIO(), {"ts": rng.random((3, 9)), "labels": np.array(list("xyz"), object)}
    )
    assert list(read(tmp_path, stream.getvalue(), transpose=True).frame) == list("xyz")
    table = pd.DataFrame(rng.poisson(9, (6, 4)), [71, 23, 55, 14, 98, 36], list("abcd")).assign(
        genus=list("uuvvuv")
    )
    assert list(read(tmp_path, table.to_csv(index_label="#OTU ID"), transpose=True).frame) == list(
        map(str, table.index)
    )
    notes = read(tmp_path, table.to_csv(index=False), transpose=True).notes
    assert sum("occurs again" in note for note in notes) == 1


def test_decimal_commas_take_the_fast_reader(tmp_path, rng):
    table = pd.DataFrame(rng.standard_normal((3000, 4)), columns=list("abcd"))
    raw = table.to_csv(sep=";", decimal=",", index=False).encode()
    assert plain.read_plain(raw, tmp_path, ReadOptions(), []) is not None
    pd.testing.assert_frame_equal(read(tmp_path, raw).frame, table, check_exact=True)


def test_messages_name_every_constant_column_and_the_words_that_were_found(tmp_path):
    with pytest.raises(InputError, match="--drop b,d"):
        prepare(
            read(tmp_path, "a,b,c,d\n1.5,0,2.5,7\n0.5,0,1.5,7\n4.5,0,1.5,7\n"), False, "drop", False
        )
    with pytest.raises(InputError, match="words 'Often', 'Never'.*replace them by numbers"):
        read(tmp_path, "q1,q2\nOften,Never\nOften,Often\nNever,Often\n")


def test_shortened_names_keep_the_part_that_differs():
    names = [
        f"How often have you felt {word} during the day?" for word in ("sad", "sadder", "tired")
    ]
    assert lettering.shortened([*names, "age"]) == ["…sad…", "…sadder…", "…tired…", "age"]

"""`--covariance`: matrices as programs write them and as journals print them."""

import numpy as np
import pandas as pd
import pytest
from user_files import read

import proxcov

R = pd.DataFrame([[1, 0.5, -0.2], [0.5, 1, 0.4], [-0.2, 0.4, 1]], list("abc"), list("abc"))
JOURNAL = """Table 2
Means and correlations
Variable,M,SD,1,2,3
1. a,3.20,0.81,\u2014
2. b,12.5,2.10,.50**,\u2014
3. c,0.45,0.12,\u2212.20*,.40***,\u2014
"Note. N = 212, *p < .05"
"""


@pytest.mark.parametrize(
    "content",
    [
        ",a,b,c\na,-,,\nb,.5,-,\nc,-.2,.4,-\n",
        ",a,b,c\na,,,\nb,.5,,\nc,-.2,.4,\n",
        ",a,b,c\na,1,-,-\nb,.5,1,-\nc,-.2,.4,1\n",
        ",a,b,c\na,-,.5,-.2\nb,,-,.4\nc,,,-\n",
        ",a,b,c\na,-,.5,-.2\nb,.5,-,.4\nc,-.2,.4,-\n",
        ",a,b,c\na,(.81)\nb,.5,(.9)\nc,-.2,.4,(.77)\n",
        ",a,b\nb,.5,\nc,-.2,.4\n",
        ",b,c\na,.5,-.2\nb,,.4\n",
        ",a,b\na,-,\nb,.5,-\nc,-.2,.4\n",
        ",a,b,c\nc,-.2,.4,1\na,1,.5,-.2\nb,.5,1,.4\n",
        ",a,b,c\nA,1,.5,-.2\nB,.5,1,.4\nC,-.2,.4,1\n",
        "a,b,c\n1\n.5,1\n-.2,.4,1\n",
        "a,1\nb,.5,1\nc,-.2,.4,1\n",
        "a b c\na -\nb .5 -\nc -.2 .4 -\n",
        "a b c\na 1 .5 -.2\nb 1 .4\nc 1\n",
        "Variable,1,2,3\n1. a,1\n2. b,.5**,1\n3. c,-.2*,.4†,1\n",
        "Variable,1,2,3\na,1,.5*,-.2\nb,.5*,1,.4\nc,-.2,.4,1\n",
        "Variable,1,2\n1. a,,\n2. b,.5,\n3. c,-.2,.4\nM,3.1,2.2\nSD,1.1,.9\n",
        ",Variable,(1),(2),(3)\n(1),a,1\n(2),b,.5,1\n(3),c,-.2,.4,1\n",
        "Variable;1.;2.;3.\n1. a;-\n2. b;,50**;-\n3. c;-,20*;,40**;-\n",
        "Variable 1 2 3\n1. a -\n2. b .5** -\n3. c -.2* .4** -\n",
        "Variable,a,b,c\n,cm,kg,s\na,1\nb,.5,1\nc,-.2,.4,1\n",
        JOURNAL.replace("0.81,\u2014", "0.81,(.85)").replace("***,\u2014", "***,(.91)"),
        R.to_csv() + "Note. N = 212,,,\n",
        JOURNAL,
        JOURNAL.replace(",", "\t"),
        R.to_csv(),
        R.to_csv(index=False),
        R.reset_index(drop=True).to_csv(),
        R.to_csv(index_label=False, sep=" "),
    ],
)
def test_a_correlation_table_in_any_dress(tmp_path, content):
    pd.testing.assert_frame_equal(read(tmp_path, content, is_covariance=True).frame, R)


@pytest.mark.parametrize(
    "content",
    ["4\n2,9\n1,3,16\n", "4 2 1\n2 9 3\n1 3 16\n", ",0,1,2\n0,4,2,1\n1,2,9,3\n2,1,3,16\n"],
)
def test_a_covariance_without_names(tmp_path, content):
    frame = read(tmp_path, content, is_covariance=True, header=content[0] == "," or None).frame
    np.testing.assert_array_equal(frame, [[4, 2, 1], [2, 9, 3], [1, 3, 16]])


@pytest.mark.parametrize("end", ["\n", ",\n"])
def test_a_header_that_counts_is_no_row_of_a_matrix_of_whole_numbers(tmp_path, end):
    content = end.join(["0,1,2", "4,2,1", "2,9,3", "1,3,16", ""])
    frame = read(tmp_path, content, is_covariance=True).frame
    np.testing.assert_array_equal(frame, [[4, 2, 1], [2, 9, 3], [1, 3, 16]])


def test_one_of_several_printed_tables(tmp_path):
    content = f"{JOURNAL.replace('.50', '.10')}\nMen\n{JOURNAL.split('correlations')[1][1:]}"
    with pytest.raises(proxcov.InputError, match="2 tables"):
        read(tmp_path, content, is_covariance=True)
    dataset = read(tmp_path, content, is_covariance=True, table="men")
    pd.testing.assert_frame_equal(dataset.frame, R)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (",a,b,c\na,1,.5,.2\nx,.5,1,.4\nc,.2,.4,1\n", "row 2 is 'x' and column 2 is 'b'"),
        (",a,b,c\na,-,,\nb,5,-,\nc,2,4,-\n", "diagonal has no entry for 'a'"),
        (",a,b,c\na,1,,\nb,.5,1,\nc,,.4,1\n", "no entry for 'a' and 'c'"),
        (",a,b,c\na,1\nb,.5,1\nc,<.1,.4,1\n", "Line 4.*'<.1' is no number"),
        ("a b c\na 1\nb .5 1\nc ns .4 1\n", "diagonal has no entry"),
        (",a,b,c\na,#REF!\nb,.5,1\nc,.2,.4,1\n", "Line 2.*'#REF!' is no number"),
        ("a,b\n1,2\n3,5\n4,4\n", "square"),
    ],
)
def test_a_matrix_in_doubt_is_refused(tmp_path, content, message):
    with pytest.raises(proxcov.InputError, match=message):
        read(tmp_path, content, is_covariance=True)


def test_a_variable_without_entries_can_be_dropped(tmp_path):
    content = R.reindex(index=list("abxc"), columns=list("abxc")).to_csv()
    with pytest.raises(proxcov.InputError, match="no entry for 'a' and 'x'.*--drop"):
        read(tmp_path, content, is_covariance=True)
    pd.testing.assert_frame_equal(read(tmp_path, content, is_covariance=True, drop=["x"]).frame, R)


def test_a_diagonal_that_may_be_a_correlation_is_noted(tmp_path):
    notes = read(tmp_path, "b,.5\nc,.2,.4\nd,.1,.1,.3\n", is_covariance=True).notes
    assert "Read the diagonal as variances" in notes[-1]


@pytest.mark.parametrize(
    "content", [JOURNAL, R.to_csv().replace("1.0", "-"), ",a,b,c\na,1,,\nb,.5,1,\nc,-.2,.4,1\n"]
)
def test_a_printed_table_without_the_flag_gets_that_advice(tmp_path, content):
    with pytest.raises(proxcov.InputError, match="Pass --covariance"):
        read(tmp_path, content)


BESIDE = "name,a,b,c,center,n.obs\na,1,.5,-.2,0,90\nb,.5,1,.4,0,90\nc,-.2,.4,1,0,90\n"
AS_IN_R = BESIDE.replace("name,a,b,c", ",cov.a,cov.b,cov.c")  # write.csv(ability.cov)


@pytest.mark.parametrize(
    ("content", "options", "names"),
    [
        (BESIDE, {"drop": ["center,n.obs"]}, "abc"),
        (BESIDE, {"drop": ["center", "b", "n.obs"]}, "ac"),
        (BESIDE, {"columns": ["c,a"]}, "ca"),
        (BESIDE.replace("1,0,90", "1,0,about 90"), {"drop": ["center,n.obs"]}, "abc"),
        (AS_IN_R, {"drop": ["center,n.obs"]}, "abc"),
        (AS_IN_R, {"drop": ["center,n.obs,1"]}, "bc"),
        ("w,a,b,c\n7.5,1,.5,-.2\n2.5,.5,1,.4\n3.5,-.2,.4,1\n", {"drop": ["w"]}, "abc"),
        (JOURNAL, {"drop": ["M,SD,2"]}, "ac"),
    ],
)
def test_a_column_beside_the_matrix_can_be_left_out(tmp_path, content, options, names):
    frame = read(tmp_path, content, is_covariance=True, **options).frame
    pd.testing.assert_frame_equal(frame, R.loc[list(names), list(names)])


@pytest.mark.parametrize(
    ("content", "drop", "message"),
    [
        (BESIDE, [], "square matrix.* --drop"),
        (BESIDE, ["center,n.obs,d"], "no column 'd'"),
        (AS_IN_R, ["center,n.obs,cov.a"], "no column 'cov.a'"),
    ],
)
def test_a_drop_that_misses_is_refused(tmp_path, content, drop, message):
    with pytest.raises(proxcov.InputError, match=message):
        read(tmp_path, content, is_covariance=True, drop=drop)

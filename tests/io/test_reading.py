"""Text files as people save them: the right numbers, or a message with the cause."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from user_files import EUROPEAN, PLAIN, ROWS, TABLE, read, with_column

import proxcov
from proxcov.io import plain, reading
from proxcov.io.reading import ReadOptions, read_dataset


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (PLAIN.encode("utf-8-sig"), ""),
        (PLAIN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"), ""),
        (PLAIN.encode("utf-16-be"), ""),
        (PLAIN.encode("cp1252"), "Windows-1252"),
        (PLAIN.encode("utf-32"), ""),
        (PLAIN.replace("\n", "\r"), ""),
        (PLAIN.replace(",", "   "), ""),
        (PLAIN.replace("\n", ",\n"), ""),
        (PLAIN.replace("\n", "\n\n,\n"), ""),
        (PLAIN.replace("-", "\u2212").replace("1250.75", '"1,250.75"'), ""),
        (EUROPEAN, "decimal marks"),
        ("sep=;\n" + EUROPEAN.replace("1250", "1.250"), "decimal marks"),
        ("Survey, 2024\n\n" + PLAIN, "Skipped line 1"),
        ("Survey,\n" + PLAIN, "Skipped line 1"),
        ("größe,b\ncm,kg\n" + ROWS, "Skipped line 2"),
        (PLAIN + "Source: our lab\n", "Skipped line 6"),
        ("# größe b\n" + ROWS.replace(",", " "), ""),
        (with_column('""', ['"1"', '"2"', '"3"', '"4"']), "Left out column 'V1'"),
        (with_column("x", "pqrs").removeprefix("x,"), "Left out column 'V1'"),
        (with_column("patient_id", [17, 4, 9, 30]), "Left out column 'patient_id'"),
        (with_column("when", [f"2024-01-0{day}" for day in "1234"]), "Left out column 'when'"),
        (with_column("Year", [1990, 1995, 2000, 2005]), "Left out column 'Year'"),
        (with_column("kind", "uvuv") + "Total,2.75,1259.25\n", "Skipped line 6"),
    ],
)
def test_files_as_people_save_them(tmp_path, content, note):
    dataset = read(tmp_path, content)
    pd.testing.assert_frame_equal(dataset.frame, TABLE)
    assert note in " ".join(dataset.notes) if note else not dataset.notes


def test_a_file_that_mixes_two_encodings_keeps_its_numbers(tmp_path):
    dataset = read(tmp_path, b"Caf\xe9\n" + PLAIN.encode())
    np.testing.assert_array_equal(dataset.frame, TABLE)
    assert "Windows-1252" in " ".join(dataset.notes)


def test_another_encoding_is_asked_for_and_obeyed(tmp_path):
    content = ("データ,b\n" + ROWS).encode("shift_jis")
    with pytest.raises(proxcov.InputError, match="Pass --encoding"):
        read(tmp_path, content)
    with pytest.raises(proxcov.InputError, match="is not utf-8"):
        read(tmp_path, content, encoding="utf-8")
    dataset = read(tmp_path, content, encoding="shift_jis")
    assert (list(dataset.frame), dataset.notes) == (["データ", "b"], [])


def test_workbooks_arrays_and_files_without_a_header(tmp_path):
    TABLE.to_excel(tmp_path / "a.xlsx", startrow=2, startcol=1)
    pd.testing.assert_frame_equal(read_dataset(tmp_path / "a.xlsx", ReadOptions()).frame, TABLE)
    np.save(tmp_path / "a.npy", TABLE)
    for dataset in (read_dataset(tmp_path / "a.npy", ReadOptions()), read(tmp_path, ROWS)):
        pd.testing.assert_frame_equal(dataset.frame, TABLE.set_axis(["V1", "V2"], axis=1))


@pytest.mark.parametrize("spelling", ["", "NA", "n/a", "#N/A", "NaN", "null", ".", "?", "-"])
def test_spellings_of_a_missing_value(tmp_path, spelling):
    frame = read(tmp_path, PLAIN.replace("5.5", spelling)).frame
    pd.testing.assert_frame_equal(frame, TABLE.replace(5.5, np.nan))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PLAIN.replace("5.5", "<0.1"), "Line 3, column 'b'.*no number"),
        (PLAIN.replace("5.5", "5,5"), "Line 3 has 3 cells"),
        (PLAIN.replace(",5.5", ""), "Line 3 has 1 cells"),
        (EUROPEAN.replace("5,5", "5.5"), "decimal point.*decimal comma"),
        ("a;b\n1,250;2\n3,500;4\n", "--decimal"),
        (ROWS + "err,bad\n" + ROWS, "Line 5, column 'V1'"),
        ("only words\nhere\n", "no numbers"),
        (b"\xd0\xcf\x11\xe0", "Save it as .xlsx"),
        (b"PK\x03\x04 cut off", "no readable .xlsx"),
        (b"\x1f\x8b cut off", "gzip"),
    ],
)
def test_an_ambiguous_or_broken_file_is_refused_with_its_place(tmp_path, content, message):
    with pytest.raises(proxcov.InputError, match=message):
        read(tmp_path, content)


@pytest.mark.parametrize(
    "metadata",
    [
        "Subject,12\nRate,250\n",
        "12,7\n250,1\n\n",
        "# Site,40.1\n",
        "Subjects; 20\n",
        "Key,Value\nRate,250\nGain,2\n\n",
        "latitude,longitude,elevation\n52.5,13.4,38\n\n",
        "Site,40.1,-3.2,Height,12\nExported on 3 May 2024\n",
        "".join(f"Setting {k},{k}.5\n" for k in range(25)),
    ],
)
def test_metadata_with_numbers_is_no_data(tmp_path, metadata):
    dataset = read(tmp_path, metadata + PLAIN)
    pd.testing.assert_frame_equal(dataset.frame, TABLE)
    assert "Skipped line 1" in dataset.notes[0]


def test_padded_metadata_above_a_header_of_numbers(tmp_path):
    content = "Scans,3,,\nGain,2,,\nsample,400,410,420\np,.1,.5,.2\nq,.7,.3,.9\nr,.4,.4,.1\n"
    frame = read(tmp_path, content).frame
    assert frame.to_dict("list") == {
        "400": [0.1, 0.7, 0.4],
        "410": [0.5, 0.3, 0.4],
        "420": [0.2, 0.9, 0.1],
    }


DOUBLED = (2 * TABLE).to_csv(index=False)


@pytest.mark.parametrize(
    ("content", "second"),
    [
        (f"Made by us.\n\n Monthly\n{PLAIN}\n Annual\n{DOUBLED}\nCopyright 2024\n", "annual"),
        (f"Monthly,\n{PLAIN}Annual,\n{DOUBLED}", "Annual"),
        (f"Year,2023\n{PLAIN}\nYear,2024\n{DOUBLED}", "2024"),
        (f"Table 1\n{PLAIN}\nTable 2\n{DOUBLED}".replace(",", " "), "Table 2"),
        (f"x,y,z\n1,2,3\n4,5,7\n\n{DOUBLED}", "2"),
    ],
)
def test_several_tables_are_listed_and_one_is_picked(tmp_path, content, second):
    with pytest.raises(proxcov.InputError, match=r"holds 2 tables.*--table.*\n  1\. .*\n  2\. "):
        read(tmp_path, content)
    pd.testing.assert_frame_equal(read(tmp_path, content, table=second).frame, 2 * TABLE)
    with pytest.raises(proxcov.InputError, match="fits 0"):
        read(tmp_path, content, table="weekly")


def test_a_header_that_repeats_starts_no_table(tmp_path):
    frame = read(tmp_path, f"{PLAIN}\n{PLAIN}").frame
    pd.testing.assert_frame_equal(frame, pd.concat([TABLE, TABLE], ignore_index=True))


@pytest.mark.parametrize(
    "content",
    [
        TABLE.T.to_csv(),
        TABLE.T.to_csv(header=False),
        TABLE.T.to_csv(header=False).replace("\n", ",\n"),
        "Title\n" + TABLE.T.add_prefix("s").to_csv(sep=";", decimal=","),
        "gene,about,p,q,r,s\ngröße,one,1.5,-2.25,3,.5\nsex,two,f,m,m,f\nb,x,4,5.5,1250.75,-1\n",
    ],
)
def test_variables_in_rows(tmp_path, content):
    pd.testing.assert_frame_equal(read(tmp_path, content, transpose=True).frame, TABLE)


def test_a_hint_when_variables_seem_to_be_in_rows(tmp_path, rng):
    def hints(frame):
        return "--transpose" in " ".join(read(tmp_path, frame.to_csv()).notes)

    names = [a + b for a in "abcdef" for b in "uvwxy"]
    wide = pd.DataFrame(rng.normal(size=(5, 30)), index=names[:5])
    tall = pd.DataFrame(rng.normal(size=(30, 8)), index=names).add_prefix("s")
    assert hints(wide)
    assert hints(tall.rename_axis("Gene"))
    assert hints(tall.add(10 * rng.normal(size=30), axis=0))
    assert not hints(tall)
    assert not hints(wide.T)
    assert not hints(wide.set_axis(names, axis=1))


@pytest.fixture
def noise(rng):
    return pd.DataFrame(rng.normal(0, 6, (60, 3)).round(2), columns=list("abc"))


DAYS = pd.date_range("2023-11-20", periods=60)
MONTHS = pd.date_range("1999-01-01", periods=60, freq="MS")


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("X1", MONTHS.strftime("%Y%m")),
        ("X1", MONTHS.strftime("%Y%m")[::-1]),
        ("X1", np.tile(DAYS.strftime("%Y%m%d")[:20], 3)),
        ("X1", DAYS.strftime("%Y%m%d%H%M")),
        ("X1", MONTHS.year),
        ("X1", MONTHS.month),
        ("X1", DAYS.day),
        ("month", np.arange(60) * 7 % 12 + 1),
        ("Day", np.arange(60) * 7 % 31 + 1),
        ("day_of_week", DAYS.day_of_week),
    ],
)
def test_dates_and_their_parts_are_left_out(tmp_path, noise, name, cells):
    content = noise.assign(**{name: cells}).to_csv(index=False)
    dataset = read(tmp_path, content)
    pd.testing.assert_frame_equal(dataset.frame, noise)
    assert f"Left out column {name!r}" in dataset.notes[0]
    assert list(read(tmp_path, content, columns=[f"a,{name}"]).frame) == ["a", name]


def test_a_doubtful_column_is_noted_and_a_variable_is_not(tmp_path, noise, rng):
    frame = noise.assign(
        cigs_per_day=rng.integers(0, 30, 60),
        item=rng.integers(1, 6, 60),
        price=rng.integers(190000, 210000, 60),
        t=np.arange(60) / 4,
        birth_year=rng.integers(1950, 2000, 60),
    )
    dataset = read(tmp_path, frame.to_csv(index=False))
    assert list(dataset.frame) == list(frame)
    assert [note.split()[1] for note in dataset.notes] == ["'t',", "'birth_year',"]


@pytest.mark.parametrize(("code", "rows"), [(-99.99, 25), (-99.99, 1), (8888, 4), (-77, 40)])
def test_a_repeated_outlying_code_is_noticed(tmp_path, noise, code, rows):
    noise.iloc[:rows, :2] = code
    (note,) = read(tmp_path, noise.to_csv(index=False)).notes
    assert f"Kept {code} in 'a', 'b'" in note
    assert f"--na={code}." in note
    dataset = read(tmp_path, noise.to_csv(index=False, float_format="%.4f"), missing=[str(code)])
    pd.testing.assert_frame_equal(dataset.frame, noise.replace(code, np.nan))
    assert not dataset.notes


def test_codes_in_a_questionnaire_are_noticed_and_its_answers_are_not(tmp_path, rng):
    frame = pd.DataFrame(
        {
            "item": rng.integers(1, 6, 300),
            "yes": rng.random(300) < 0.05,
            "rare": rng.choice(3, 300, p=[0.94, 0.04, 0.02]),
            "count": rng.poisson(2, 300),
            "spent": rng.lognormal(size=300) * (rng.random(300) < 0.5),
            "heavy": rng.standard_t(1, 300),
        },
        dtype=float,
    )
    assert not read(tmp_path, frame.to_csv(index=False)).notes
    frame.loc[:8, "item"] = [98, 98, 99, 99, 99, -9, -9, -9, -9]
    frame.loc[:1, "yes"] = 9
    notes = read(tmp_path, frame.to_csv(index=False)).notes
    assert sorted(note.split()[1] for note in notes) == ["-9", "9", "98", "99"]


def test_a_rare_code_in_a_long_column_is_noticed(tmp_path, rng):
    frame = pd.DataFrame(rng.normal(size=(9000, 2)), columns=["a", "b"])
    frame.loc[[4001, 7003], "b"] = 77
    (note,) = read(tmp_path, frame.to_csv(index=False)).notes
    assert "Kept 77 in 'b'" in note


def test_outlying_counts_that_agree_by_chance_are_no_code(tmp_path, rng):
    counts = pd.DataFrame(rng.negative_binomial(0.3, 0.3, (60, 300))).add_prefix("g")
    assert "--na" not in " ".join(read(tmp_path, counts.to_csv(index=False)).notes)


def both_ways(path, options):
    """What the fast and the careful reader make of a file, and whether the fast one took it."""
    outcomes, tables = [], []

    def spy(*arguments):
        tables.append(plain.read_plain(*arguments))
        return tables[0]

    for reader in (spy, lambda *_: None):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(plain, "END_BYTES", 10)
            patch.setattr(plain, "BLOCK_CELLS", 1)
            patch.setattr(plain, "LEAST_BLOCK_ROWS", 24)  # so that line 50 opens a block
            patch.setattr(reading, "read_plain", reader)
            try:
                dataset = read_dataset(path, options)
                outcomes.append((dataset.frame.to_csv(), dataset.notes))
            except proxcov.InputError as error:
                outcomes.append(str(error))
    return *outcomes, tables[0] is not None


def long_file(delimiter=",", header="name,a,b"):
    values = np.random.default_rng(0).normal(size=(100, 2)).tolist()
    lines = ["Title", header, *(f"r{k},{a},{b}" for k, (a, b) in enumerate(values)), "Total,1,2"]
    return [line.replace(",", delimiter) for line in lines]


@pytest.mark.parametrize("transpose", [False, True])
@pytest.mark.parametrize("delimiter", [",", ";", "\t", " "])
def test_the_fast_reader_takes_regular_files(tmp_path, delimiter, transpose):
    lines = long_file(delimiter)
    lines[50] = delimiter.join(['"x y"', "NA", "0.00000000000000000012345"])
    lines[51] = delimiter.join(["NA", "1", "2"])
    (tmp_path / "data").write_bytes("\r\n".join(lines).encode("utf-8-sig"))
    fast, careful, is_taken = both_ways(tmp_path / "data", ReadOptions(transpose=transpose))
    assert is_taken
    assert fast == careful
    assert "1.2345e-19" in fast[0]


@pytest.mark.parametrize(
    "odd",
    [
        *("r,1", "r,1,2,3", "r,1,2,", "", ",,", "# note,,", "name,10,20", "Annual,,\nname,c,d"),
        *("r,1_0,2", "r,True,2", "r,0x10,2", 'r,"1,5",2', "r,1d2,5%", "r,inf,-", "r,\u22121,2"),
        *('"r\nq",1,2', '"r,1,2', "r,1,2\rq,3,4", "r\u200b,1,2", "7,1,2", "r, 1 , n/a", "r,1 2,3"),
        *('"r,q",1,2', '"r,q",1', "NA,1,2", "r,1e 2,3", "r,99999999999999999999,2", "r,-0,1e999"),
    ],
)
def test_an_odd_line_in_the_middle_reads_the_same_both_ways(tmp_path, odd):
    for header, position in product(("name,a,b", "name,10,20"), (50, 51)):
        lines = long_file(header=header)
        lines[position] = odd
        (tmp_path / "data").write_bytes("\n".join(lines).encode())
        fast, careful, _ = both_ways(tmp_path / "data", ReadOptions(header=True))
        assert fast == careful


@given(st.text('0123456789.,-+eE"# \tnaNA_', max_size=6), st.integers(0, 2))
def test_any_cell_in_the_middle_reads_the_same_both_ways(tmp_path_factory, cell, position):
    path, lines = tmp_path_factory.getbasetemp() / "cells", long_file()
    lines[50] = ",".join(cell if j == position else "1.5" for j in range(3))
    path.write_text("\n".join(lines))
    fast, careful, _ = both_ways(path, ReadOptions())
    assert fast == careful

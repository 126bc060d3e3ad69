"""`proxcov fit`: files as people save them, and what it writes."""

import json
import sys

import numpy as np
import pandas as pd
import pytest
import runs
from support import assert_close

import proxcov
from proxcov import cli, datasets
from proxcov.io.reading import ReadOptions, read_dataset

TABLE = pd.DataFrame({"größe": [1.5, -2.25, 3.0, 0.5], "b": [4.0, 5.5, 1250.75, -1.0]})
ROWS = "1.5,4\n-2.25,5.5\n3,1250.75\n0.5,-1\n"
PLAIN = "größe,b\n" + ROWS
EUROPEAN = PLAIN.replace(",", ";").replace(".", ",")


def with_column(name, cells):
    lines = zip([name, *cells], PLAIN.splitlines(), strict=True)
    return "".join(f"{cell},{line}\n" for cell, line in lines)


def read(tmp_path, content, **options):
    path = tmp_path / "data"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_dataset(path, ReadOptions(**options))


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (PLAIN.encode("utf-8-sig"), ""),
        (PLAIN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"), ""),
        (PLAIN.encode("utf-16-be"), ""),
        (PLAIN.encode("cp1252"), "Windows-1252"),
        (b"Caf\xe9\n" + PLAIN.encode(), "Windows-1252"),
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
        ("only words\nhere\n", "no numbers"),
        (b"\xd0\xcf\x11\xe0", "Save it as .xlsx"),
        (b"PK\x03\x04 cut off", "no readable .xlsx"),
        (b"\x1f\x8b cut off", "gzip"),
    ],
)
def test_an_ambiguous_or_broken_file_is_refused_with_its_place(tmp_path, content, message):
    with pytest.raises(proxcov.InputError, match=message):
        read(tmp_path, content)


NAMES = ["=A1", "a_b%", "$x$", "<b>", "$\\oops{$"]


@pytest.fixture
def frame(rng):
    return pd.DataFrame(datasets.sample(rng, datasets.autoregressive(5, 0.6), 120), columns=NAMES)


@pytest.fixture
def fit(tmp_path, monkeypatch, capsys):
    def run(frame, *options, status=0, file=tmp_path / "data.csv"):
        if frame is not None:
            frame.to_csv(file, index=False)
        arguments = ["proxcov", "fit", file, "--out", tmp_path / "out", *options]
        monkeypatch.setattr(sys, "argv", list(map(str, arguments)))
        with pytest.raises(SystemExit) as ending:
            cli.main()
        printed = "".join(capsys.readouterr())
        assert ending.value.code == status, printed
        return printed if status else json.loads((tmp_path / "out/summary.json").read_text())

    return run


def saved(tmp_path, name):
    return pd.read_csv(tmp_path / f"out/{name}.csv", index_col=0)


@pytest.mark.parametrize(
    "method", [["glasso"], ["dtrace"], ["noisy-glasso", "--sigma", 0.2], ["low-rank"]]
)
def test_each_method_selects_a_penalty_and_keeps_names_as_text(fit, frame, tmp_path, method):
    summary = fit(frame, "--method", *method)
    assert summary["converged"]
    assert summary["columns"] == NAMES
    assert len(summary["scores"]) > 3
    precision, edges = saved(tmp_path, "precision"), saved(tmp_path, "edges")
    assert list(precision.index) == list(precision) == ["'=A1", *NAMES[1:]]
    assert_close(precision.to_numpy() @ saved(tmp_path, "covariance").to_numpy(), np.eye(5), 1e-9)
    assert len(edges) == summary["edges"] > 0
    for source, (target, partial, _) in edges.iterrows():
        scale = np.sqrt(precision[source][source] * precision[target][target])
        assert partial == pytest.approx(-precision[source][target] / scale)
    assert (tmp_path / "out/picture.png").read_bytes().startswith(b"\x89PNG")


def test_options_give_the_librarys_answer(fit, frame, tmp_path):
    fit(frame * 50, "--alpha", 0.1, "--standardize", "--columns", "2-5", "--drop", "<b>")
    expected = proxcov.graphical_lasso(frame.iloc[:, [1, 2, 4]].corr(), 0.1).matrix
    assert_close(saved(tmp_path, "precision"), expected, 1e-6)


def test_names_survive_an_ascii_locale(tmp_path):
    (tmp_path / "data.csv").write_text(with_column("città", "uvuv"), encoding="utf-8")
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    runs.proxcov("fit", "data.csv", "--alpha", 1, "--out", "out", cwd=tmp_path, **locale)
    assert list(saved(tmp_path, "precision")) == list(TABLE)


def test_a_written_covariance_reads_back(fit, frame, tmp_path):
    fit(frame, "--alpha", 0)
    assert "would overwrite" in fit(None, status=2, file=tmp_path / "out/covariance.csv")
    file = (tmp_path / "out/covariance.csv").rename(tmp_path / "S.csv")
    assert fit(None, "--covariance", "--samples", 120, file=file)["selection"] == "ebic"
    assert fit(None, "--covariance", "--alpha", 0, file=file)["columns"] == NAMES
    assert_close(saved(tmp_path, "covariance"), frame.cov(ddof=0), 1e-9)
    assert "--covariance" in fit(None, "--alpha", 0.1, file=file)["warnings"][0]


@pytest.mark.parametrize("policy", ["drop", "mean", "pairwise"])
def test_missing_values_get_their_policy_and_a_count(fit, frame, tmp_path, policy):
    frame.iloc[[3, 9], 1] = frame.iloc[3, 2] = np.nan
    summary = fit(frame, "--alpha", 0, "--missing", policy)
    assert summary["missing"] == {
        "policy": policy,
        "values": 3,
        "rows_dropped": 2 * (policy == "drop"),
    }
    used = {"drop": frame.dropna(), "mean": frame.fillna(frame.mean()), "pairwise": frame}[policy]
    assert_close(np.diag(saved(tmp_path, "covariance")), used.var(ddof=0), 1e-9)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--method", "noisy-glasso"], "--sigma"),
        (["--alpha", "-1"], "--alpha"),
        (["--columns", "nope"], "no column 'nope'"),
        (["--covariance"], "square"),
        (["--method", "dtrace", "--select", "ebic"], "likelihood"),
    ],
)
def test_a_refusal_names_the_cause_and_writes_nothing(fit, frame, tmp_path, options, message):
    assert message in fit(frame, *options, status=2)
    assert "constant in column 'c'" in fit(frame.assign(c=2.5), status=2)
    assert not (tmp_path / "out").exists()

import os
import signal
import threading
from datetime import datetime, timezone
from pathlib import Path

import pandas
import polars
import pyarrow
import pytest

from sluice_pm import EventLog, Host, PetriNet, ProcessTree, SluiceError, SluiceWarning, Table

TRIAL = Path(__file__).parents[3] / "test/fixtures/plugins/trial.py"
COLUMNS = {
    "case:concept:name": [1, 2, 1, 2, 3],
    "concept:name": ["a", "a", "b", "b", "a"],
    "time:timestamp": [datetime(2024, 1, day) for day in range(1, 6)],
}
SEQUENCE = PetriNet("ipo", {"t": "a", "u": "b"}, [("i", "t"), ("t", "p"), ("p", "u"), ("u", "o")], {"i": 1}, {"o": 1})


@pytest.fixture(scope="module")
def host():
    with Host() as started:
        yield started


@pytest.mark.parametrize("make", [pandas.DataFrame, polars.DataFrame, pyarrow.table])
def test_a_frame_of_any_library_is_aligned(host, make):
    alignments = host.run("align", log=make(COLUMNS), net=SEQUENCE)["alignments"]
    # One of five events and six model steps is skipped.
    assert alignments.json()["summary"]["fitness"] == pytest.approx(1 - 1 / 11)
    assert alignments.to_pandas()["cost"].tolist() == [0, 0, 1]


def test_a_log_comes_back_as_a_frame_with_the_same_values(host):
    tiers = pandas.Categorical(list("gsgsg"))
    odd = {"mixed": ["x", 1, None, 2.5, "y"], "cost": [1.5, None, 2, 3, 4], "case:tier": tiers}
    log = host.chain("filter-cases contains=b", log=pandas.DataFrame(COLUMNS | odd))["log"]
    frame = log.to_pandas()
    assert frame["case:concept:name"].tolist() == ["1", "1", "2", "2"]
    assert frame["time:timestamp"][1] == datetime(2024, 1, 3, tzinfo=timezone.utc)
    assert frame["mixed"].fillna("-").tolist() == ["x", "-", "1", "2.5"]
    assert frame["cost"].fillna(0).tolist() == [1.5, 2, 0, 3]
    assert log.to_polars()["case:tier"].to_list() == list("ggss")
    assert log.variants() == EventLog(frame).variants()


def test_an_empty_log_passes_both_ways(host):
    empty = host.run("filter-cases", log=pyarrow.table(COLUMNS), starts=["b"])["log"]
    assert host.run("log-summary", log=empty.to_pandas())["summary"].json()["cases"] == 0


def test_other_column_names_are_detected(host):
    frame = pandas.DataFrame(dict(zip(["Order ID", "Activity", "Timestamp"], COLUMNS.values(), strict=True)))
    rows = host.run("variants", log=frame)["variants"].rows
    assert rows == [{"cases": 2, "activities": ["a", "b"]}, {"cases": 1, "activities": ["a"]}]


def test_a_tree_has_the_structure_that_the_host_writes(host):
    tree = ProcessTree.of("sequence", ["a", ProcessTree.of("choice", ["b", None]), "c"])
    back = host.run("fold-tree", tree=tree)["tree"]
    assert back.json() == {"text": "->( 'a', X( 'b', tau ), 'c' )"}
    assert [(child.operator, child.label) for child in back.children] == [(None, "a"), ("choice", None), (None, "c")]


def test_a_sweep_gives_its_branches_and_a_result_shows_in_a_notebook(host):
    branches = host.chain("filter-variants top={1,2} | log-summary", log=pyarrow.table(COLUMNS))
    assert [branch["outputs"]["summary"].json()["cases"] for branch in branches] == [2, 3]
    assert "Log summary" in branches[0]["outputs"]["summary"]._repr_html_()


def test_faults_and_warnings_arrive_as_pythons_own(host):
    with pytest.raises(SluiceError, match="noise must be a number from 0 to 1"):
        host.run("inductive-miner", log=pyarrow.table(COLUMNS), noise=2)
    with pytest.warns(SluiceWarning, match='no activity "z"'):
        host.run("filter-cases", log=pyarrow.table(COLUMNS), contains=["z"])
    with pytest.raises(SluiceError, match="Row 1 .* has no case"):
        host.run("variants", log=pyarrow.table(COLUMNS | {"case:concept:name": [1, None, 1, 2, 3]}))


def test_an_interrupt_stops_the_step_and_the_host_goes_on(tmp_path):
    # A shell's background job starts with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with Host([TRIAL], cwd=tmp_path, timeout=60) as own:
        own.list()
        threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT]).start()
        with pytest.raises(KeyboardInterrupt):
            own.run("py-fault", fault="hang")
        assert own.run("py-fault", fault="none")["table"].rows == [{"fault": "none"}]
    with pytest.raises(SluiceError, match="has ended"):
        own.list()


def test_whole_numbers_with_gaps_stay_whole(host):
    ids = pyarrow.array([157, None, 1, 2, 3])
    log = host.chain("filter-cases contains=a", log=pyarrow.table(COLUMNS | {"ref": ids}))["log"]
    assert log.to_pandas()["ref"].dropna().astype(str).tolist() == ["157", "1", "2", "3"]


def test_a_table_keeps_an_index_of_labels():
    frame = pandas.DataFrame(COLUMNS)
    assert Table(frame["concept:name"].value_counts()).rows == [
        {"concept:name": "a", "count": 3},
        {"concept:name": "b", "count": 2},
    ]
    assert list(Table(frame[frame["concept:name"] == "b"]).rows[0]) == list(COLUMNS)


def test_lazy_frames_records_and_times_are_taken(host):
    records = pandas.DataFrame(COLUMNS).to_dict("records")
    for log in (polars.LazyFrame(COLUMNS), host.read(records)):
        kept = host.run("filter-events", log=log, **{"from": datetime(2024, 1, 4)})["log"]
        assert kept.json()["events"] == 2


@pytest.mark.parametrize("compression", ["uncompressed", "lz4", "zstd"])
def test_the_arrow_files_of_polars_are_read(host, tmp_path, compression):
    frame = polars.DataFrame(COLUMNS).with_columns(polars.col("concept:name").cast(polars.Categorical))
    frame.write_ipc(tmp_path / "log.arrow", compression=compression)
    assert [(each.activities, each.cases) for each in host.read(tmp_path / "log.arrow").variants()] == [
        (("a", "b"), 2),
        (("a",), 1),
    ]


@pytest.mark.parametrize("rows", [[2, 0, 4, 3, 1], [4, 3, 2, 1, 0]])
def test_a_frame_is_sorted_by_time(host, rows):
    variants = host.run("variants", log=pandas.DataFrame(COLUMNS).iloc[rows])["variants"].rows
    assert [each["activities"] for each in variants] == [["a", "b"], ["a"]]


def test_durations_are_no_times(host):
    frame = pandas.DataFrame(COLUMNS | {"time:timestamp": pandas.to_timedelta(range(5), unit="h")})
    with pytest.raises(SluiceError, match="holds durations"):
        host.run("variants", log=frame)
    with pytest.raises(SluiceError, match="holds durations"):
        host.read(frame)


def test_bins_periods_and_short_floats_keep_their_spelling(host):
    frame = pandas.DataFrame(COLUMNS)
    frame["bin"] = pandas.cut(pandas.Series([1, 1, 7, 7, None]), [0, 5, 10])
    frame["month"] = frame["time:timestamp"].dt.to_period("M")
    frame["price"] = pandas.Series([19.99] * 5, dtype="float32")
    for log in (host.read(frame), host.chain("filter-cases contains=a", log=frame)["log"]):
        back = log.to_pandas()
        assert back["bin"].fillna("-").tolist() == ["(0, 5]", "(5, 10]", "(0, 5]", "(5, 10]", "-"]
        assert (back["month"][0], back["price"][0]) == ("2024-01", 19.99)

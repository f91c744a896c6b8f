"""Today's pickles hold plain data behind one name, so that later releases can open them."""

import io
import pickle

import pytest

import siree
from siree.core import storable

EDGES = "# secret remark\nsource,target,time,toll\na,b,1,2\nb,c,2,3\nb,c,3,3\nc,d,4,1\n"

pytestmark = pytest.mark.filterwarnings("ignore::siree.SireeWarning")


class Watching(pickle.Unpickler):
    def find_class(self, module, name):
        assert not module.startswith("siree") or (module, name) == ("siree", "_restore")
        return super().find_class(module, name)


def public_objects(path):
    fixed, timed = siree.read_network(path), siree.read_network(path, timed=True, time_unit="d")
    nodes = {"a": {"role": "x"}, "d": {"role": "y", "recovery": 0.9}}
    model, quick = siree.SIR(r0=0.5, seeds=["a"], nodes=nodes), {"effort": 1, "runs": 100}
    in_time = siree.SIR(transmission=0.5, infectious_period="2d", seed_count=1)
    plan = siree.contain(fixed, model, 3, cost="toll", value=["c", "d"], group="role", **quick)
    return [
        *(fixed, timed, model, in_time, plan, plan.confirm(runs=10)),
        siree.predict(fixed, model, group="role"),
        siree.predict(fixed, model, r0=[0.2, 0.5]),
        siree.node_influence(fixed, siree.SIR(transmission=0.3), runs=10),
        siree.simulate(timed, in_time, runs=100),
        siree.promote(fixed, model, 1, lambda *_: [("a", "d")], **quick),
        siree.choose_seeds(fixed, siree.SIR(transmission=0.3), 1, **quick),
        siree.compare(fixed, model, [plan, "random"], cost="toll", **quick),
    ]


def test_every_public_object_comes_back_whole_from_plain_data(tmp_path):
    (path := tmp_path / "edges.csv").write_text(EDGES)
    objects = public_objects(path)
    classes = {kind for name in siree.__all__ if isinstance(kind := getattr(siree, name), type)}
    assert set(map(type, objects)) == {kind for kind in classes if not issubclass(kind, Exception)}
    for original in objects:
        data = pickle.dumps(original)
        assert b"secret" not in data
        restored = Watching(io.BytesIO(data)).load()
        assert (type(restored), str(restored)) == (type(original), str(original))
        if hasattr(original, "to_frame"):
            assert restored.to_frame().equals(original.to_frame())


def test_a_pickle_from_a_later_release_is_refused_by_name(monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(storable, "FORMAT", storable.FORMAT + 1)
        data = pickle.dumps(siree.SIR(transmission=0.2))
    with pytest.raises(siree.InputError, match="SIR was pickled by a later version"):
        pickle.loads(data)

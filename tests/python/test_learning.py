import pickle
import re
from pathlib import Path

import nbclient
import nbformat
import networkx
import pandas
import pytest
from sklearn.base import clone
from sklearn.compose import make_column_transformer
from sklearn.exceptions import NotFittedError
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV, cross_validate
from sklearn.pipeline import make_pipeline

import lode
from lode.sklearn import SubgraphFeatures

ROOT = Path(__file__).resolve().parents[2]


def test_each_fold_is_mined_alone(smiles, classes):
    pipeline = make_pipeline(SubgraphFeatures(significant=0.5), LogisticRegression())
    even, odd = list(range(0, 36, 2)), list(range(1, 36, 2))
    folds = [(even, odd), (odd, even)]
    run = cross_validate(pipeline, smiles, classes, cv=folds, return_estimator=True)
    for start, fitted in enumerate(run["estimator"]):
        own = lode.mine(smiles[start::2], classes=classes[start::2], significant=0.5, sorted=True)
        assert list(fitted[0].get_feature_names_out()) == [p.smarts for p in own] != []


def test_grid_search_cloning_and_pickling():
    graphs = [
        maker(n) for n in range(5, 13) for maker in (networkx.path_graph, networkx.star_graph)
    ]
    pipeline = make_pipeline(SubgraphFeatures(2), LogisticRegression(C=10))
    search = GridSearchCV(pipeline, {"subgraphfeatures__max_edges": [1, 3]}, cv=2, n_jobs=2)
    search.fit(graphs, [0, 1] * 8)
    assert search.best_params_ == {"subgraphfeatures__max_edges": 3} and search.best_score_ == 1
    assert pickle.loads(pickle.dumps(search)).predict([networkx.star_graph(20)]) == [1]
    features = search.best_estimator_[0]
    assert len(set(features.get_feature_names_out())) == features.transform(graphs).shape[1] == 4
    with pytest.raises(NotFittedError):
        clone(features).transform(graphs)


def test_a_column_of_a_table(smiles):
    table = pandas.DataFrame({"structure": smiles, "weight": range(36)})
    columns = make_column_transformer(
        (SubgraphFeatures(top=4), ["structure"]), remainder="passthrough"
    )
    assert columns.fit_transform(table).shape == (36, len(columns.get_feature_names_out()))


def test_the_notebook_runs():
    notebook = nbformat.read(ROOT / "docs/fragments.ipynb", 4)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": ROOT / "docs"}}).execute()
    shown = [
        output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])
    ]
    assert any("image/svg+xml" in data for data in shown)
    assert any("<svg" in data.get("text/html", "") for data in shown)
    assert shown[-1]["text/plain"] == "['protic', 'aprotic']"


def test_the_manuals_examples_run(solvents):
    text = (ROOT / "docs/python.md").read_text() + (ROOT / "README.md").read_text()
    Path("screen.csv").write_text(solvents.read_text().replace(",protic", ",1"))
    variables = {}
    exec("".join(re.findall("```python\n(.*?)```", text, re.S)), variables)
    assert variables["matrix"].nnz > 0 and Path("hits.html").exists()

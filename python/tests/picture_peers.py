"""The recipes for arrays of multivectors draw their pictures, which needs Matplotlib."""

import importlib
import sys

import pytest
from matplotlib.image import imread


@pytest.mark.parametrize("name", ["mesh", "spheres"])
def test_a_recipe_draws_what_it_has_found(name, tmp_path, monkeypatch):
    path = tmp_path / "picture.png"
    monkeypatch.setattr(sys, "argv", [name, str(path)])
    importlib.import_module(name).main()
    red, green, *_ = imread(path).T
    assert (red - green > 0.5).sum() > 100

"""The folders of tests/ mirror the source."""

from tests.oracle import ROOT

TESTS = ROOT / "tests"


def test_each_folder_of_tests_has_a_source_package():
    folders = {path.parent.relative_to(TESTS) for path in TESTS.glob("*/**/test_*.py")}
    assert {folder for folder in folders if not (ROOT / folder / "__init__.py").exists()} == set()


def test_each_source_package_has_tests():
    """Packages below the second level may be tested in their parent's folder."""
    inits = [path for top in ("cnf", "solvers", "kb") for path in ROOT.glob(f"{top}/*/__init__.py")]
    packages = {path.parent.relative_to(ROOT) for path in inits}
    assert packages
    assert {
        package for package in packages if not any((TESTS / package).glob("test_*.py"))
    } == set()

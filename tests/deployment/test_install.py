"""The product, installed into an empty environment away from the checkout. This needs a package index."""

import io
import json
import re
import shutil
import subprocess
import sys
import zipfile

import openpyxl
import pypdf
import pytest
import requests
from packaging.utils import canonicalize_name

from ratemaking import examples
from tests.deployment.test_requirements import PRODUCT, declared
from tests.support import tools
from tests.support.processes import ROOT, environment
from tests.support.server import Server, exported, finished


@pytest.fixture
def package_index():
    tools.package_index()


def run(*command):
    done = subprocess.run(command, env=environment(PYTHONPATH=""), cwd=ROOT.anchor, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def wheel(folder):
    """Built from what .dockerignore lets into the image."""
    source = folder / "source"
    source.mkdir()
    for name in re.findall(r"^!(.+)", (ROOT / ".dockerignore").read_text(), re.MULTILINE):
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / name, source)
    files = {file for package in PRODUCT for file in (source / package).rglob("*") if file.is_file()}
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, source)
    [built] = folder.glob("*.whl")
    with zipfile.ZipFile(built) as archive:
        packed = {name for name in archive.namelist() if ".dist-info/" not in name}
    assert packed == {file.relative_to(source).as_posix() for file in files}
    shutil.rmtree(source)
    return built


def repository(folder):
    """What is committed."""
    tools.git()
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, repository])
def test_it_installs_and_serves_pages_static_files_examples_and_exports(source, package_index, tmp_path, stopping):
    product = source(tmp_path)
    programs = tmp_path / "venv" / ("Scripts" if sys.platform == "win32" else "bin")
    run(sys.executable, "-m", "venv", "--without-pip", programs.parent)
    pip = [sys.executable, "-m", "pip", "--python", programs.parent]
    run(*pip, "install", "--no-compile", "--constraint", ROOT / "requirements.txt", product)
    installed = json.loads(run(*pip, "list", "--format=json"))
    versions = {canonicalize_name(package["name"]): f"=={package['version']}" for package in installed}
    pinned = {name: str(one.specifier) for part in declared("requirements.txt") for name, one in part.items()}
    assert {name for name in versions if versions[name] != pinned.get(name)} == {"ratemaking"}

    # Only what is imported gets compiled, and only once.
    server = stopping(Server(tmp_path / "home", programs / "python", PYTHONPATH="", PYTHONDONTWRITEBYTECODE=""))
    server.command[:3] = [str(programs / "ratemaking")]
    assert requests.get(server.start().first_link).status_code == 200
    assert server.run_python("import frontend; print(frontend.__file__)").startswith(str(programs.parent))
    account, filing = server.account(), server.example_id("f-class-2008")
    api, static = account.api, set()
    assert api.get("filings/").json()["count"] == len(examples.names())
    assert api.get(f"filings/{filing}/indication/").json()["factor"] == 1.4819
    tabs = ("page-1", "tail", "data", "tie-out", "studies", "comments", "history", "sign-off", "exports")
    for path in ("/", "/accounts/", "/api/v1/docs/", *(f"/filings/{filing}/{tab}/" for tab in tabs)):
        page = requests.get(server.url + path, cookies={"sessionid": account.session}, allow_redirects=False)
        assert page.status_code == 200, path
        static |= set(re.findall(r'"(/static/[^"]+)"', page.text))
    assert "/static/frontend/workbench/main.js" in static
    assert [path for path in {*static, "/static/plotly/plotly.min.js"} if not requests.get(server.url + path).ok] == []

    assert any(
        "1.4819" in page.extract_text() for page in pypdf.PdfReader(io.BytesIO(exported(api, filing, "pdf"))).pages
    )
    workbook = exported(api, filing, "xlsx")
    sheets = openpyxl.load_workbook(io.BytesIO(workbook), data_only=True)
    assert any(1.4819 in row for sheet in sheets for row in sheet.values)
    assert finished(api, api.post(f"filings/{filing}/studies/range/", json={"draws": 500}).json()["id"])["result"]
    assert "ERROR" not in server.output
    server.stop()
    shutil.rmtree(programs.parent)


def test_run_py_compiles_nothing_and_says_which_pythons_have_wheels(package_index, tmp_path):
    """The only copy of the one package is a source archive, whose setup would leave a file behind."""
    project, source, built = tmp_path / "project", tmp_path / "source" / "wheelless-1.0", tmp_path / "built"
    project.mkdir()
    source.mkdir(parents=True)
    (source / "setup.py").write_text(f"open({str(built)!r}, 'w')")
    shutil.make_archive(str(source), "gztar", source.parent, source.name)
    shutil.rmtree(source)
    shutil.copy(ROOT / "run.py", project)
    (project / "pyproject.toml").write_text('[project]\nname = "empty"\nversion = "1"')
    (project / "requirements.txt").write_text(f"--find-links {source.parent.as_uri()}\nwheelless==1.0")
    command = [sys.executable, project / "run.py"]
    done = subprocess.run(command, env=environment(PYTHONPATH=""), capture_output=True, text=True)
    assert done.returncode == 1
    assert "wheelless==1.0" in done.stderr
    assert "There are wheels for Python 3.11 to 3.15" in done.stderr
    assert not built.exists()

import nbformat
import pytest
from browsing import Tab, free_port, serving

pytestmark = pytest.mark.browser


@pytest.mark.slow
def test_the_dashboard_plays_in_a_notebook_cell(browser, tmp_path):
    cell = nbformat.v4.new_code_cell("from ultimatum_abm.dashboard import Dashboard\nDashboard()")
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=[cell], metadata=kernel), tmp_path / "page.ipynb")
    command = ["-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    command += [f"--port={free_port()}", f"--notebook-dir={tmp_path}", "--IdentityProvider.token=t"]
    command += ["--LabApp.extension_manager=readonly", "--LabApp.news_url=None"]
    with serving(command, JUPYTER_CONFIG_DIR=str(tmp_path / "config")) as (address, _):
        tab = Tab(browser.new_page(viewport={"width": 1600, "height": 1100}))
        tab.page.goto(f"{address}/lab/tree/page.ipynb?token=t")
        tab.page.get_by_text("| Idle").wait_for()
        tab.page.locator(".jp-Notebook .cm-content").first.press("Control+Enter")
        tab.ready().press("Play")
        tab.reach(10)
        tab.button("Learn").click()
        for name in ("2", "Step"):
            tab.page.locator(".ua-learn").get_by_role("button", name=name, exact=True).click()
        tab.reach(1)
        assert "scheme" not in tab.page.url and "learn" not in tab.page.url
        assert not [fault for fault in tab.faults if "outside" in fault]
        tab.page.close()

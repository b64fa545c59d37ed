"""What Snakemake does, and results rest on, though its manual does not promise it.

These Snakefiles have nothing of ours, so a failure here names what a new Snakemake has changed.
"""

import json
import os
import sys
from pathlib import Path

import pytest

from support.cluster import finish
from support.toy import run, toy  # noqa: F401

pytestmark = pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")

MAKER = """
rule maker:
    input: lambda _: {needs}
    output: "made"
    shell: "echo new > made"
"""
USER = """
rule user:
    input: {asks}
    output: "used"
    shell: "cp made used"
"""


def given(snakefile):
    Path("Snakefile").write_text(snakefile)
    Path("made").write_text("old")


def typed(*arguments):
    return finish([sys.executable, "-m", "snakemake", "-c1", *arguments], os.environ)


@pytest.mark.parametrize("asks", ["'made'", "rules.maker.output"])
@pytest.mark.parametrize(("needs", "redone"), [("'nothing'", []), ("[]", ["made"])])
def test_a_file_whose_rule_lacks_an_input_has_no_job(asks, needs, redone):
    given(MAKER.format(needs=needs) + USER.format(asks=asks))
    assert run(targets=["used"], forceall=True) == [*redone, "used"]


def test_a_file_whose_rule_needs_it_as_an_input_has_no_job_in_a_jobs_own_snakemake():
    user = USER.format(asks="rules.maker.output").replace(
        'shell: "cp made used"',
        "run:\n        Path('used').write_text(' '.join(job.name for job in workflow.dag.jobs))",
    )
    given(MAKER.format(needs="[] if workflow.is_main_process else 'made'") + user)
    typed("used")
    assert Path("used").read_text() == "user"


def test_before_update_from_an_input_function_seeks_no_job():
    given(MAKER.format(needs="[]") + USER.format(asks="lambda _: before_update('made')"))
    assert run(targets=["used"], forceall=True) == ["used"]


def test_a_rule_without_an_action_answers_for_its_log_and_leaves_it_alone():
    given("rule answer:\n log: 'made'\n")
    for flag in ("--force", "--delete-all-output"):
        typed("made", flag)
        assert Path("made").read_text() == "old"


def test_ancient_from_an_input_function_holds_and_a_rewritten_file_redoes_the_job():
    Path("token").write_text("first")
    given(MAKER.format(needs="ancient('token')"))
    run(forceall=True)
    Path("token").write_text("second")
    os.utime("made", (1e9, 1e9))
    assert run() == []
    Path("Snakefile").write_text(MAKER.format(needs="'token'"))
    assert run() == ["made"]


def test_a_date_that_an_input_function_sets_counts():
    Path("token").touch()
    given("import os\n" + MAKER.format(needs="os.utime('made', (1e9, 1e9)) or 'token'"))
    assert run() == ["made"]


def test_input_functions_are_called_in_the_last_workdir(tmp_path):
    given(MAKER.format(needs="Path('here').touch() or []") + "workdir: 'later'\n")
    run()
    assert [path.parent.name for path in tmp_path.rglob("here")] == ["later"]


def test_an_exit_from_an_input_function_is_not_swallowed():
    given(MAKER.format(needs="sys.exit(7)") + USER.format(asks="'made'"))
    with pytest.raises(SystemExit, match="7"):
        run(targets=["used"])


def test_a_run_blocks_locals_are_its_rules_items_with_the_wildcards_filled_in():
    given(
        "rule job:\n input: a=lambda w: w.name\n output: b='{name}.out'\n log: '{name}.log'\n"
        " params: c=lambda w: 2 * w.name, d=(1, 2)\n run:\n"
        "  seen = [dict(locals()['input']), dict(locals()['params']), [*output, *log]]\n"
        "  Path(output.b).write_text(json.dumps(seen))\n"
        "import json\nfrom types import SimpleNamespace as Wildcards\n"
        "assert rules.job.input.a(Wildcards(name='x')) == 'x' and rules.job.params.d == (1, 2)\n"
        "assert rules.job.output[0].apply_wildcards({'name': 'x'}) == 'x.out'\n"
    )
    run(targets=["made.out"])
    assert json.loads(Path("made.out").read_text()) == [
        {"a": "made"},
        {"c": "mademade", "d": [1, 2]},
        ["made.out", "made.log"],
    ]


def test_a_snakefile_can_read_how_snakemake_was_started():
    Path("a.yaml").write_text("a: 1")
    Path("inner.smk").write_text("""
import json
modifier, flags = workflow.modifier, workflow.config_settings
seen = {
    "modules": [modifier.namespace, modifier.parent_modifier.base_snakefile],
    "config": [*map(str, flags.configfiles), *flags.config_args],
    "stated": [*workflow.resource_settings.overwrite_resources["job"]],
    "storage": workflow.storage_settings.default_storage_provider,
}
def look(_):
    jobs = [job.rulename for job in workflow.dag_settings.target_jobs]
    later = {"targets": [*workflow.dag.targetfiles], "jobs": jobs, "rule": rules.job.rule.name}
    Path(f"{workflow.is_main_process}.json").write_text(json.dumps(seen | later))
    return []
rule job:
    input: look
    output: "out"
    run:
        Path("out").touch()
""")
    given("module inner:\n snakefile: 'inner.smk'\nuse rule * from inner\n")
    typed("./out", "--configfile", "a.yaml", "--config", "bb=2", "--set-resources", "job:runtime=5")
    main, job = (json.loads(Path(f"{kind}.json").read_text()) for kind in (True, False))
    assert main == {
        "modules": ["inner", None],
        "config": [str(Path("a.yaml").absolute()), "bb=2"],
        "stated": ["runtime"],
        "storage": None,
        "targets": ["out"],
        "jobs": [],
        "rule": "job",
    }
    assert (job["modules"], job["jobs"]) == (["inner", None], ["job"])

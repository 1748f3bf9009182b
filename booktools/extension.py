"""The Sphinx extension that ``_config.yml`` loads."""

from typing import Any

from sphinx.application import Sphinx

from . import (
    animations,
    assets,
    bundle,
    calculator,
    callouts,
    cores,
    downloads,
    equations,
    exercise_parts,
    garbage,
    incremental,
    launch,
    mathjax,
    outputs,
    own_pages,
    page_forms,
    practice,
    printing,
    revision,
)


def setup(app: Sphinx) -> dict[str, Any]:
    """Connect each part of the extension to Sphinx's events."""
    garbage.collect_garbage_seldom()
    page_forms.register()
    # After the repository's address is settled, and before Sphinx loads what it read last time.
    app.connect("config-inited", incremental.start, priority=950)
    app.connect("build-finished", incremental.restore, priority=100)
    app.connect("build-finished", incremental.finish, priority=1000)
    app.connect("config-inited", outputs.read_markdown_as_notebooks)
    app.connect("env-before-read-docs", outputs.run_pages)
    app.connect("source-read", outputs.insert_outputs, priority=900)
    app.connect("html-page-context", outputs.lighten_download, priority=900)
    app.connect("env-before-read-docs", cores.read_in_parallel)
    app.connect("env-updated", cores.write_in_turn)
    app.connect("build-finished", cores.finish_background, priority=50)
    app.connect("config-inited", launch.set_repository)
    app.connect("config-inited", printing.use_plain_class, priority=900)
    app.connect("doctree-resolved", printing.arrange_for_print)
    # Early, so that Sphinx's own collectors see the rearranged nodes.
    app.connect("doctree-read", callouts.make_callouts, priority=100)
    app.connect("doctree-read", equations.keep_tags)
    app.connect("doctree-resolved", equations.hold_punctuation)
    app.connect("doctree-resolved", animations.move_runs_out)
    app.connect("html-page-context", animations.add_assets)
    app.connect("html-page-context", assets.escape_title, priority=900)
    app.connect("html-page-context", assets.drop_thebe, priority=900)
    app.connect("html-page-context", launch.keep_to_notebooks, priority=900)
    app.connect("html-page-context", launch.escape_binder_address, priority=900)
    app.connect("builder-inited", practice.list_exercises)
    app.connect("doctree-resolved", exercise_parts.name_parts)
    app.connect("env-updated", incremental.unless_kept(practice.write_draws))
    app.connect("doctree-resolved", revision.insert_components)
    app.connect("doctree-resolved", revision.leave_out_of_print, priority=400)
    app.connect("html-page-context", revision.add_assets, priority=400)  # Before MathJax's turn.
    app.connect("build-finished", revision.write_outline)
    app.connect("doctree-resolved", calculator.insert_forms)
    app.connect("html-page-context", calculator.add_scripts)
    app.connect("config-inited", own_pages.excuse_warnings)
    app.connect("build-finished", own_pages.copy_linked_files)
    app.connect("build-finished", mathjax.copy_mathjax)
    app.connect("build-finished", downloads.write_sources_as_scripts)
    app.connect("build-finished", bundle.write_bundle)
    app.connect("html-page-context", bundle.add_links, priority=900)
    return {"parallel_read_safe": True, "parallel_write_safe": True}

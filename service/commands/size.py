from service.commands import _options as option
from service.commands.check import Baseline, run_and_report


def command(
    models: option.Models,
    out: option.Out,
    boreholes: option.Boreholes = None,
    soils: option.Soils = None,
    loads: option.Loads = None,
    records: option.Records = None,
    basis: option.BasisFile = None,
    formats: option.Formats = option.DEFAULT_FORMATS,
    lang: option.Language = option.Lang.en,
    baseline: Baseline = None,
    strict: option.Strict = False,
    decisions: option.Decisions = None,
) -> None:
    """Check a model, and propose what would pass and what could be saved.

    Your files are never changed: the proposals are built in a copy. The exit code is that of the model as it stands.
    """
    from service import pipeline

    inputs = pipeline.Inputs(models, boreholes or (), soils, loads or (), records or (), basis, decisions)
    run_and_report(pipeline.size, inputs, out, formats, lang.value, baseline, strict)

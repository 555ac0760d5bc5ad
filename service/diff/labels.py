"""What a list of changes calls the elements of both runs."""

from collections import Counter

from schemas.elements import located
from schemas.results import ElementResult, Results


class Labels:
    """A shared name is followed by the place, as in notices, so that reports can put the element's mark for it."""

    def __init__(self, *runs: Results) -> None:
        counts = [Counter(each.name.strip() for each in run.elements) for run in runs]
        self._shared = {name for own in counts for name, count in own.items() if name and count > 1}

    def __call__(self, element: ElementResult) -> str:
        if (name := element.name.strip()) in self._shared and element.geometry:
            return located(name, element.geometry.centroid_xy_m)
        return name or element.global_id

"""The application: its routes, and its OpenAPI description."""

from typing import Any

from fastapi import APIRouter, FastAPI, Request, Response
from prometheus_client import CONTENT_TYPE_LATEST
from starlette.responses import PlainTextResponse

from schemas import VERSION
from schemas.text import Text
from service import page
from service.api import checks, clauses, forms, models, problems, projects
from service.api.access import Caller
from service.api.context import Context, Service
from service.api.gateway import Gateway
from service.api.metrics import Metrics
from service.api.problems import Problem, Refusal, described
from service.disk import DISK_FULL

_operations = APIRouter(tags=["operation"], responses=described(403, 503))


@_operations.get("/healthz")
def get_health(service: Context) -> models.Health:
    """200 while the database answers, also on a full disk, when files can still be fetched and deleted. It needs no token."""
    workers = sum(service.store.workers.alive().values())
    is_full = service.store.room.is_full() or service.store.jobs.is_any_held(DISK_FULL)
    return models.Health(
        status="disk-full" if is_full else "ok", version=VERSION, workers=workers, token_required=service.needs_token()
    )


@_operations.get("/metrics", response_class=PlainTextResponse, responses=described(401))
def get_metrics(caller: Caller, request: Request) -> Response:
    """For Prometheus."""
    if caller.projects is not None:
        raise Refusal(
            403, Text("The metrics need a token for all projects.", "查看运行指标须使用适用于全部项目的令牌。")
        )
    return Response(request.app.state.metrics.text(), media_type=CONTENT_TYPE_LATEST)


class _Application(FastAPI):
    def openapi(self) -> dict[str, Any]:
        description = super().openapi()
        description["components"]["schemas"]["Problem"] = Problem.model_json_schema()
        return description


def create_app(service: Service) -> FastAPI:
    # FastAPI's own documentation pages load script from other sites, so they are left out.
    app = _Application(
        title="ifcground",
        summary="Checks the foundations of IFC models against Chinese standards.",
        version=VERSION,
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.service, app.state.metrics = service, Metrics(service.store)
    app.state.calculator_turns = clauses.calculator_turns()
    for router in (checks.router, projects.router, forms.router, clauses.router, _operations):
        app.include_router(router)
    app.include_router(page.router, include_in_schema=False)
    problems.install(app)
    app.add_middleware(Gateway, service=service, metrics=app.state.metrics)
    return app

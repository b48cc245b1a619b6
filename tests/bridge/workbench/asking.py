"""Asking the Workbench's commands as the page does, and reading their answers."""

import json

from dcc_core.bridge import handle
from dcc_core.bridge.workbench.presets import PRESETS

EXAMPLES = {preset.title: preset.state for preset in PRESETS}


def respond(command, state, **more):
    return json.loads(
        handle(json.dumps({"command": f"workbench.{command}", "params": state | more}))
    )


def ask(command, state, **more):
    response = respond(command, state, **more)
    assert "result" in response, response
    return response["result"]


def texts(value):
    return [[cell["text"] for cell in row] for row in value["table"]["rows"]]


def marked(value):
    rows = enumerate(value["table"]["rows"])
    return {(i, j) for i, row in rows for j, cell in enumerate(row) if cell.get("marked")}


def steps(state, **more):
    return {step["key"]: step["value"] for step in ask("explain", state, **more)["steps"]}


def written(state, name, **more):
    return ask("write", state, name=name, notation="text", **more)


def remedies(answer):
    return {each["algorithm"]: each["sure"] for each in answer["diagnosis"]["remedies"]}


def outcomes(state):
    return {
        name: ask("compare", state, algorithm=name)["kind"]
        for name in ask("code", state)["decoders"]
    }

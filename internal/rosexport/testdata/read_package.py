"""Prints as JSON what rosidl makes of the packages in a folder. The second argument is a folder for the .idl files."""

import json
import pathlib
import sys
import xml.etree.ElementTree

from rosidl_adapter import convert_to_idl
from rosidl_parser.definition import Action, IdlLocator, Message, Service
from rosidl_parser.parser import parse_idl_file


def annotation(element, name, key):
    return "".join(str(value[key]) for value in element.get_annotation_values(name))


def comment(element):
    return "\n".join(element.get_comment_lines())


def describe(message):
    return {
        "Comment": comment(message.structure),
        "Constants": {c.name: str(c.value) for c in message.constants},
        "Fields": [
            {"Name": m.name, "Default": annotation(m, "default", "value"), "Unit": annotation(m, "unit", "value"), "Comment": comment(m)}
            for m in message.structure.members
        ],
    }


def messages_in(content):
    yield from content.get_elements_of_type(Message)
    for service in content.get_elements_of_type(Service):
        yield from (service.request_message, service.response_message)
    for action in content.get_elements_of_type(Action):
        yield from (action.goal, action.result, action.feedback)


workspace, output = map(pathlib.Path, sys.argv[1:])
sys.stdout = sys.stderr  # the adapter chats
read = {"Files": 0, "Messages": {}}
for package in workspace.iterdir():
    name = xml.etree.ElementTree.parse(package / "package.xml").findtext("name")
    for line in (package / "CMakeLists.txt").read_text().splitlines():
        if not line.startswith('  "'):
            continue
        idl = convert_to_idl(package, name, pathlib.Path(line.strip(' "')), output / name)
        read["Files"] += 1
        for message in messages_in(parse_idl_file(IdlLocator(output, idl.relative_to(output))).content):
            read["Messages"]["/".join(message.structure.namespaced_type.namespaced_name())] = describe(message)
json.dump(read, sys.__stdout__)

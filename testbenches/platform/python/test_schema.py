"""What `joinsim params --schema` prints, as an editor would use it."""

import unittest
from pathlib import Path

import jsonschema
import yaml

import joinsim

SCENARIOS = Path(__file__).resolve().parents[3] / "scenarios"


class SchemaTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.validator = jsonschema.Draft7Validator(joinsim.schema())

    def test_it_is_a_schema(self):
        jsonschema.Draft7Validator.check_schema(self.validator.schema)

    def test_every_shipped_scenario_passes(self):
        files = sorted(SCENARIOS.rglob("*.yaml"))
        self.assertGreater(len(files), 30)
        for file in files:
            with self.subTest(file.name):
                self.validator.validate(yaml.safe_load(file.read_text(encoding="utf-8")))

    def test_the_resolved_scenario_of_each_engine_passes(self):
        for engine in ("leapfrog", "triejax", "plasticine", "dbmesh", "gpulog"):
            with self.subTest(engine):
                keys = {"engine": engine, "workload.generate.edge.nodes": 20}
                self.validator.validate(joinsim.run(SCENARIOS / "graphs/path3.dl", keys)["config"])

    def test_keys_may_be_nested_or_dotted(self):
        for text in ("hardware.page_cache.sets: 8",
                     "hardware: {page_cache.sets: 8, iterator: {line_compare: on}}",
                     "hardware.result_cache: {bytes: 1.5MiB}",
                     "workload: {facts: {edge: a.txt, other: {file: b.csv, header: off}}}",
                     "workload.generate.edge: {nodes: 1e5}",
                     "workload.variable_order: {reach: [b, a]}",
                     "{engine: triejax, hardware: {threads: 8}}"):
            with self.subTest(text):
                self.validator.validate(yaml.safe_load(text))

    def test_a_misspelt_key_or_a_wrong_value_fails(self):
        for text in ("hardwere: {pes: 4}",
                     "hardware: {pse: 4}",
                     "hardware.page_cache.set: 8",
                     "hardware: {page_cache: {page_nodes: 100}}",
                     "hardware: {pes: 0}",
                     "hardware: {pes: many}",
                     "hardware: {threads: 8}",
                     "{engine: triejax, hardware: {pes: 4}}",
                     "engine: leapfrg",
                     "workload: {generate: {edge: {node: 5}}}",
                     "workload: {facts: {edge: {fille: a.txt}}}",
                     "axes: {hardware.pse: [1, 2]}",
                     "{axes: {hardware.pes: [1, 2]}, subject_to: {lut: 5}}"):
            with self.subTest(text):
                self.assertFalse(self.validator.is_valid(yaml.safe_load(text)))


if __name__ == "__main__":
    unittest.main()

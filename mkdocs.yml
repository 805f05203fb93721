site_name: netrel
site_description: Exact reliability, formulas and diagrams for cable networks
use_directory_urls: false  # so that the pages also open straight from a disk

theme:
  name: material
  font: false  # the site loads nothing from other hosts
  features: [navigation.footer, content.code.copy, search.highlight]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            docstring_section_style: list
            filters: ["!^_"]
            heading_level: 3
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_source: false

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Start here:
      - What netrel does: index.md
      - start/installing.md
      - "Tutorial: a distribution grid": start/tutorial.md
  - Which number do I need?:
      - choosing/which-number.md
      - choosing/glossary.md
  - Guides:
      - guides/station.md
      - guides/fibre.md
      - guides/report.md
      - guides/diagrams.md
      - guides/batch.md
      - guides/python.md
  - Preparing data:
      - data/workbook.md
      - data/register.md
      - data/columns.md
      - data/tables.md
      - data/fault-log.md
      - data/gis.md
      - data/pandapower.md
      - data/graph-formats.md
      - data/models.md
      - data/converting.md
  - Analyses:
      - analyses/reliability.md
      - analyses/availability.md
      - analyses/pairs.md
      - analyses/supply.md
      - analyses/importance.md
      - analyses/ageing.md
      - analyses/renewal.md
      - analyses/reinforcement.md
      - analyses/insulation.md
      - analyses/formulas.md
      - analyses/signed-sums.md
  - Failure laws from records:
      - Choosing a command: life/overview.md
      - life/fleet.md
      - life/fit.md
      - life/tables.md
      - life/test.md
      - life/indicators.md
      - life/thermal.md
      - life/ampacity.md
      - life/compare.md
  - Reference:
      - reference/command-line.md
      - reference/python-api.md
      - reference/limits.md
      - reference/benchmarks.md
  - Methods:
      - methods/engine.md
      - methods/calculations.md
      - methods/statistics.md
      - methods/paper-differences.md
  - development.md

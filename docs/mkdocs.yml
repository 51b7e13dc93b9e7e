# seismolab.manual.build reads this. Paths start at the top of the repository.
site_name: seismolab
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false # it would come from another host
  navigation_depth: 2
extra_css: [docs/code.css, docs/manual.css]
markdown_extensions:
  - md_in_html
  - codehilite: { guess_lang: false }
  - toc: { permalink: "#" }
exclude_docs: mkdocs.yml
not_in_nav: |
  /data/
  /reference/
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - Start:
      - About the kit: README.md
      - Ten-minute tutorial: docs/tutorial.md
      - Platforms: docs/platforms.md
      - Upgrading: docs/upgrading.md
  - Dashboards:
      - Using a page: docs/pages.md
      - Ground motions: docs/ground-motions.md
      - Your own frame: docs/frame.md
      - An existing building: docs/existing.md
      - Screening: docs/screening.md
      - Near-fault demand: docs/near-fault.md
      - The factor Cd: docs/cd.md
      - Bracing: docs/bracing.md
      - Tunnel-form buildings: docs/tunnel-form.md
      - The test bench: docs/bench.md
  - Teaching:
      - The course: docs/course.md
  - Hosting:
      - A class or a cluster: docs/hosting.md
      - In a browser: docs/browser.md
  - Reference:
      - Python and commands: docs/python.md
      - Public names: reference/index.md
      - Records and files: docs/files.md
      - Tables: docs/tables.md
      - Design codes: docs/codes.md
      - Frames and the engine: docs/engine.md
      - Old concrete members: docs/old-members.md
      - Development: docs/development.md
      - Contributing: CONTRIBUTING.md
  - "Appendix: validation":
      - Checks and sources: docs/validation.md
      - The papers' claims: docs/claims.md
      - The ledger: docs/ledger.md
      - Performance: docs/performance.md

"""A user's script and commands for a city, written against the release 0.2.0. Nothing here may change."""

import openpyxl

import evplanner
import solvers

SAMPLES = ("millbrook", "riverside-rivals")
INPUTS = {
    "places.csv": "id,x,y,vehicles\na,0,0,120\nb,4,1,80\n",
    "areas.csv": "id,lon,lat,ward\na,13.30,52.50,West\nb,13.34,52.51,West\nc,13.39,52.50,East\nd,13.42,52.53,East\n",
    "people.csv": "code,residents\na,9000\nb,14000\nc,11000\nd,6000\n",
    "land.csv": "id,lon,lat,use\ns,13.31,52.50,fuel\nt,13.38,52.51,fuel\nu,13.41,52.52,fuel\nv,13.35,52.52,park\n",
    "others.csv": "id,lon,lat,kw\nr,13.33,52.50,150\nq,13.40,52.51,50\nfar,11.58,48.14,300\n",
    "grid.csv": "id,lon,lat,spare_kw\nNorth,13.32,52.52,900\nSouth,13.40,52.50,900\n",
    "years.csv": "year,demand_factor,budget\n2027,1,600000\n2030,2,600000\n",
    "build.csv": "year,site,fast\n2027,s,2\n2030,s,3\n2030,t,2\n",
    "records.csv": "arrival,minutes,kwh\n08:10,25,30\n12:40,35,41\n17:05,20,22\n",
}
COMMANDS = (
    "import areas.csv --as demand --join people.csv --on id=code --column population=residents --column district=ward"
    " --set cars_per_person=0.4 --set ev_share=0.2 --preset eu --out town.xlsx",
    "import land.csv --as sites --where use=fuel --into town.xlsx --out town.xlsx",
    "import others.csv --as rivals --drop-far-rows --replace --into town.xlsx --out town.xlsx",
    "import grid.csv --as substations --into town.xlsx --out town.xlsx",
    "import years.csv --as years --into town.xlsx --out town.xlsx",
    "check town.xlsx",
    "solve town.xlsx --iterations 2 --out out.xlsx --title Town --organisation Works --paper letter --language zh",
    "evaluate town.xlsx build.csv",
    "next town.xlsx build.csv",
    "simulate town.xlsx build.csv --days 20 --seed 2 --year 2027 --visits records.csv",
    "fit city.xlsx",
)


def write_inputs(folder):
    for name, text in INPUTS.items():
        (folder / name).write_text(text)


def run_script():
    """What it reads of the results."""
    study = evplanner.open_study("city.xlsx")
    plan = evplanner.read_plan(study, "build.csv")
    own = evplanner.evaluate(study, plan)
    outcome = solvers.solve(study, iterations=2)
    first = outcome.plans[0]
    evplanner.export_workbook(outcome, "script.xlsx")
    book = openpyxl.load_workbook("script.xlsx")
    bare = evplanner.open_study("places.csv")
    samples = {name: evplanner.open_study(name) for name in SAMPLES}
    return {
        "study": [study.by_choice, study.total_visits, [each.year for each in study.years]],
        "own": [own.metrics, *(year.metrics for year in own.years)],
        "earlier": [[each.site for each in year.stations] for year in plan.earlier],
        "first": [first.evaluation.feasible, len(first.returns.years), dict.fromkeys(first.returns.figures, True)],
        "sheets": dict.fromkeys(book.sheetnames, True),
        "defaults": {name: value for name, value in vars(bare.settings).items() if name != "format"},
        "samples": {name: [len(each.demand.ids), float(each.demand.vehicles.sum())] for name, each in samples.items()},
    }

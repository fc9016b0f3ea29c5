"""Every sheet and its columns."""

from dataclasses import dataclass, replace

from evplanner.messages import msg
from evplanner.schema.chinese import SHEET_NAMES
from evplanner.schema.field import LARGEST, Field
from evplanner.schema.headings import heading_of, key_of
from evplanner.schema.settings import MOST_PLACES, SETTINGS, USE_SETTINGS

MOST_CHARGERS = 2000
"""Of one type at a station, or in one level."""
MOST_VISIT_MINUTES = 14 * 24 * 60
MOST_VISIT_KWH = 2000
RESULT_SHEETS = ("Summary", "Ranking", "Stations", "Assignments")
"""Every export has these sheets, and is recognised by them."""
REPORT_SHEETS = (
    "Recommendation", "What to build", "Budget and cash flow", "Who is served", "Why this plan",
    "Assumptions and sources",
)  # fmt: skip
"""They come first in an export. Each has the first, the fourth and the last."""
DISTRICT_PAGES_SHEET = "Maps by district"
"""It follows them where the user asks for it."""
FIRST_RELEASE_SHEETS = (*RESULT_SHEETS, "Scoring", "Run", "Charts")
"""All the results of an export that has no report. Any other sheet in it is the user's own."""
LATER_RESULT_SHEETS = (
    "Build schedule", "Figures by year", "Cash flow by year", "Results by district", "Substation loads",
    "Results by use", "Charge points by type", "Who is left without", "Results by target", "How many we need",
    "What limits cost", "What it hangs on", "Next sites", "Scoring", "Run", "Charts", "Settings of options",
    DISTRICT_PAGES_SHEET,
)  # fmt: skip
"""An export may have these too, after the study's own sheets."""
_EVERY_RESULT = REPORT_SHEETS + RESULT_SHEETS + LATER_RESULT_SHEETS
SHEETS_OF_SETTINGS = ("Settings", "Years", "Targets", "Uses", "Chargers", "Levels")
"""They hold the planner's choices and assumptions, as against the data on a place. A kept plan remembers them."""
HELP_SHEET = "Help"
STANDING = ("existing", "rival")
"""The statuses of a site at which a station stands."""
RENAMED_CHARGER = " charger"
"""An upgrade adds this to a charger's name that a newer column has. Plans may still give the name without it."""
KM_AXES = ("x", "y")
DEGREE_AXES = ("lon", "lat")
EASTINGS = ("easting", "eastings", "rechtswert", "ostwert")
NORTHINGS = ("northing", "northings", "hochwert", "nordwert")


@dataclass(frozen=True)
class Sheet:
    """The declaration of a sheet: its columns, and the other names that it may have."""

    name: str
    help: str
    columns: tuple[Field, ...]
    aliases: tuple[str, ...] = ()

    def column(self, name: str) -> Field:
        """The declaration of the column with this name, which must be one of the sheet's."""
        return next(column for column in self.columns if column.name == name)


# fmt: off
_ID = Field(
    "id", "Id", "Any text, different in each row. With no such column, rows are numbered.", "text", required=True,
    aliases=("station_id", "point_id", "demand_id", "site_id", "node_id", "zone_id", "location_id", "node", "code",
             "fid", "objectid", "序号", "站点编号", "点位编号"))
COORDINATES = (
    Field("x", "x", "East, on a flat map. Give x and y, or lon and lat.", unit="km", low=-LARGEST, required=True,
          aliases=("横坐标", *EASTINGS)),
    Field("y", "y", "North, on a flat map.", unit="km", low=-LARGEST, required=True, aliases=("纵坐标", *NORTHINGS)),
    Field("lon", "Longitude", "East is positive.", unit="degrees", low=-180, high=180, required=True,
          aliases=("longitude", "xlongitude", "lng", "long", "lgt", "längengrad", "laengengrad", "longitud",
                   "geografische_länge", "longitudine", "lengtegraad", "boylam", "долгота", "东经", "經度", "経度",
                   "경도")),
    Field("lat", "Latitude", "North is positive.", unit="degrees", low=-90, high=90, required=True,
          aliases=("latitude", "ylatitude", "breitengrad", "geografische_breite", "latitud", "latitudine",
                   "breedtegraad", "enlem", "широта", "北纬", "緯度", "위도")),
)
_PLACE_WORDS = ("geometry", "wkt", "geom", "the_geom", "shape", "coordinates", "coordinate", "coords", "location",
                "position", "point", "gps", "geo_point_2d", "koordinaten", "coordonnées", "coordenadas",
                "坐标", "经纬度")
# Not columns of a sheet: the two ways to say that one column holds both coordinates.
PAIRS = (
    Field("lon_lat", "Longitude, latitude", "Both in one cell, or as WKT.", "text",
          aliases=("lng_lat", "long_lat", "longitude_latitude", "x_y", "coordonnées_xy")),
    Field("lat_lon", "Latitude, longitude", "Both in one cell.", "text",
          aliases=("lat_lng", "lat_long", "latitude_longitude")),
)
PAIR_OF_UNKNOWN_ORDER = Field("place", "Place", "Both coordinates in one cell.", "text", aliases=_PLACE_WORDS)
OUTLINE = Field("outline", "Outline", "For the map: a WKT POLYGON, in the study's degrees or km.", "text")
LOCAL_FACTOR = Field(
    "local_factor", "Local factor", "Multiplies the appeal. The fit writes it, from your records here and nearby.",
    default=1.0)

DEMAND = Sheet("Demand", "Where the vehicles are. The only sheet that a study needs.", (
    _ID, *COORDINATES,
    Field("vehicles", "Vehicles", "Electric vehicles that charge.", unit="vehicles", required=True,
          aliases=("vehicle_count", "num_vehicles", "number_of_vehicles", "evs", "ev_count", "demand",
                   "count", "weight", "ev", "electric_vehicles", "electric_cars", "ev_registrations",
                   "registered_evs", "bev", "bevs", "elektroautos", "fahrzeuge", "véhicules", "vehículos",
                   "车辆", "车辆数量", "电动汽车数量", "电动汽车保有量", "保有量", "需求量", "需求", "台数", "차량수")),
    Field("swap_vehicles", "Swap vehicles", "Vehicles that swap their battery.", unit="vehicles", default=0.0),
    Field("congestion", "Congestion", "How many times longer a trip from here takes.", default=1.0, above_low=True),
    Field("cars", "All cars", "Of any fuel. Stands in for blank vehicles, by ev_share.", unit="vehicles",
          aliases=("all_cars", "total_cars", "cars_total", "car_count", "number_of_cars", "registered_cars",
                   "passenger_cars", "cars_or_vans", "pkw", "pkw_bestand", "autos", "voitures", "coches",
                   "汽车保有量")),
    Field("population", "Population", "Stands in for blank vehicles, by cars_per_person and ev_share.", unit="people",
          aliases=("pop", "residents", "inhabitants", "people", "einwohner", "habitants", "población", "人口数",
                   "常住人口")),
    Field("elsewhere", "Charging elsewhere", "Replaces the setting here.", unit="kW"),
    Field("district", "District", "Results are given for each.", "text"),
    Field("households", "Households", "With Uses, the report counts those that each use reaches."),
    replace(LOCAL_FACTOR, help="As in Sites, where the point is a candidate site."),
    OUTLINE,
), ("demand_points", "需求点", "充电需求"))

USE = Field("use", "Use", "A name from Uses. Blank is the first.", "text")

_STATUS_WORDS = (
    ("existing", "exists, operational, operating, in operation, in service, active, built, installed, in betrieb, "
                 "bestand, en service, existant, 已建, 已建成, 现有, 运营, 运营中"),
    ("candidate", "proposed, potential, possible, optional, kandidat, candidat, 拟建, 备选, 拟选"),
    ("required", "mandatory, must build, committed"),
    ("excluded", "banned, forbidden, rejected, ruled out, not allowed, 排除, 禁止"),
    ("rival", "competitor, competition, wettbewerber, konkurrenz, concurrent, 竞品, 对手"),
)

SITES = Sheet("Sites", "Where a station may stand. Until it lists a candidate, every demand point is one. "
              "A column named after a charger gives the count at an existing station.", (
    replace(_ID, aliases=("site", *_ID.aliases)), *COORDINATES,
    Field("status", "Status",
          "A required site must be built; an existing station stays open and may grow; a rival is another operator's.",
          "choice", default="candidate", choices=("candidate", "required", "excluded", "existing", "rival"),
          synonyms=_STATUS_WORDS),
    Field("fixed_cost", "Fixed cost", "Replaces the setting here, and is added to a level's cost.", unit="money"),
    Field("cost_factor", "Cost factor", "Multiplies the cost of building here.", default=1.0),
    Field("capacity", "Capacity", "The most visits here. Replaces the level's.", unit="visits a day", above_low=True),
    Field("max_kw", "Grid power", "The most power that the grid gives here.", unit="kW"),
    Field("level", "Level", "The level of an existing station.", "text"),
    Field("kw", "Rival's power", "Of the whole station. Blank is the median of the other rivals.", unit="kW"),
    Field("pull", "Rival's pull", "What the whole station counts for with drivers. Blank is kw.", unit="kW"),
    Field("appeal", "Appeal", "Multiplies its pull: shops, brand, price.", default=1.0),
    LOCAL_FACTOR,
    Field("rent", "Rent", "Replaces the setting here.", unit="money a year"),
    Field("subsidy", "Subsidy", "Replaces the setting here.", unit="share", high=1),
    Field("max_chargers", "Bays", "The most chargers that the site has room for.", "whole"),
    Field("may_grow", "May grow", "Whether an existing station may be enlarged.", "yes_no", default=True),
    Field("observed_visits", "Observed visits", "The same as observed_kwh, where you know only the visits.",
          unit="visits a day"),
    Field("observed_kwh", "Observed energy", "At an existing station, on a mean day. For the fit to your stations.",
          unit="kWh a day"),
    Field("district", "District", "Blank is that of the nearest demand point.", "text"),
    Field("substation", "Substation", "An id from Substations. Blank is the nearest.", "text"),
    USE,
    Field("points", "Rival's charge points", "Where its use has sockets. Blank is 2.", "whole",
          aliases=("charge_points",)),
), ("candidates", "candidate_sites", "候选点", "候选站点", "站址"))

_NAME = Field("name", "Name", "Any text, different in each row.", "text", required=True)

CHARGERS = Sheet("Chargers", "The types of charger that a station is built from.", (
    _NAME,
    Field("kw", "Power", "Of one charger.", unit="kW", required=True, above_low=True, aliases=("power",)),
    Field("price", "Price", "Of one charger.", unit="money", required=True, aliases=("cost",)),
    Field("min", "Fewest", "At a new station.", "whole", required=True, high=MOST_CHARGERS, aliases=("minimum",)),
    Field("max", "Most", "At any station.", "whole", required=True, high=MOST_CHARGERS, aliases=("maximum",)),
    Field("minutes", "Charging time", "Of one visit. Blank is the visit's energy over mean_kw.", unit="minutes",
          above_low=True),
    Field("mean_kw", "Mean power", "What cars really take. Blank is kw.", unit="kW", above_low=True),
    USE,
    Field("visits_per_charger", "Visits per charger", "Replaces the figure of its use, if that has sockets.",
          unit="visits a day", above_low=True),
    Field("pull", "Pull", "What one charger counts for in a station's size, under choice. Blank is kw.", unit="kW",
          above_low=True),
))

LEVELS = Sheet("Levels", "Ready-made stations, for charging or for battery swap.", (
    _NAME,
    Field("service", "Service", "What the station does.", "choice", required=True, choices=("charge", "swap")),
    Field("cost", "Cost", "Of the whole station.", unit="money", required=True, aliases=("price",)),
    Field("capacity", "Capacity", "The most visits.", unit="visits a day", required=True, above_low=True),
    Field("chargers", "Chargers", "Or swap bays. With none, the station has no queue.", "whole", default=0,
          high=MOST_CHARGERS),
    Field("waiting_places", "Waiting places", "Blank takes the setting.", "whole", high=MOST_PLACES),
    Field("kw", "Power", "Of the whole station.", unit="kW", default=0.0, aliases=("power",)),
    Field("minutes", "Service time", "Of one visit. Blank is the visit's energy over one charger's power.",
          unit="minutes", above_low=True),
    USE,
))

USES = Sheet("Uses", "Kinds of charging, such as kerbside sockets and rapid hubs. Each has its own sites, chargers and "
             "drivers, and all share the money. A column of Demand such as share_kerb gives a point's own share.", (
    replace(_NAME, aliases=("use",)),
    Field("travel", "Travel", "Whether people drive to the charger, or park there and walk home.", "choice",
          default="drive", choices=("drive", "walk"),
          synonyms=(("drive", "driving, car, by car"), ("walk", "walking, foot, on foot"))),
    Field("share", "Share", "Of each point's vehicles, those that charge in this way.", unit="share", default=1.0,
          high=1),
    Field("visits_per_charger", "Visits per charger",
          "The most that one socket serves. With a figure here nobody queues: people take any free socket in reach.",
          unit="visits a day", above_low=True),
    *(replace(SETTINGS[name], default=None, help="Replaces the setting for this use.") for name in USE_SETTINGS),
))

TARGET_METRICS = ("coverage", "unserved_share", "stations", "charge_points", "investment", "power")
TARGETS = Sheet("Targets", "Limits on a figure: of the whole study, or of one use, group of places or year.", (
    Field("metric", "Metric", "The figure that is limited.", "choice", required=True, choices=TARGET_METRICS),
    replace(USE, help="A name from Uses. Blank is all."),
    Field("where", "Where", "A column of Demand and a value in it, as in: district = North. Blank is everywhere.",
          "text"),
    Field("year", "Year", "From Years. With none, least holds in the last year, and most in every year. For the two "
          "shares, most holds in the last.", "whole", high=9999),
    Field("least", "Least", "In the metric's unit. A share is from 0 to 1.", aliases=("min", "minimum", "at_least")),
    Field("most", "Most", "In the metric's unit. A share is from 0 to 1.", aliases=("max", "maximum", "at_most")),
))

PROFILE = Sheet("Profile", "When drivers come. A new study starts with measured hours. "
                "With no rows, arrivals are even.", (
    Field("hour", "Hour", "An hour that is not listed has no arrivals.", "whole", required=True, high=23),
    Field("share", "Share", "Of the day's visits, on any scale.", required=True),
    Field("price", "Selling price", "In this hour. Blank takes the setting.", unit="money a kWh"),
    Field("purchase", "Purchase price", "In this hour. Blank takes the setting.", unit="money a kWh"),
    replace(USE, help="A name from Uses. Blank rows serve every use that has none of its own."),
))

DISTANCES = Sheet("Distances", "Measured trips; a pair that is not listed cannot be driven. "
                  "Or a matrix of km, with demand ids down the side and site ids along the top.", (
    Field("demand", "Demand point", "An id from Demand.", "text", required=True,
          aliases=("demand_id", "from", "from_id", "origin", "origin_id", "input_id", "起点编号")),
    Field("site", "Site", "An id from Sites.", "text", required=True,
          aliases=("site_id", "to", "to_id", "destination", "destination_id", "target_id", "终点编号")),
    Field("km", "Distance", "Taken as given, with no detour.", unit="km", required=True,
          aliases=("distance", "dist", "total_kilometers", "距离")),
    Field("minutes", "Time", "Blank is km × congestion / speed.", unit="minutes", aliases=("time", "travel_time")),
))

NODES = Sheet("Nodes", "The junctions of a road network.", (
    replace(_ID, aliases=(*_ID.aliases, "nodes", "osmid", "junction_id")), *COORDINATES,
), ("节点",))

ROADS = Sheet("Roads", "The links of a road network. Of speed, congestion and flow, the first one given counts.", (
    Field("from", "From", "An id from Nodes.", "text", required=True,
          aliases=("from_node", "from_id", "u", "source", "start_node", "init_node")),
    Field("to", "To", "An id from Nodes.", "text", required=True,
          aliases=("to_node", "to_id", "v", "target", "end_node", "term_node")),
    Field("km", "Length", "Blank is the straight line between the nodes.", unit="km",
          aliases=("length", "distance", "长度")),
    Field("speed", "Speed", "On this link.", unit="km/h", above_low=True, aliases=("maxspeed", "速度")),
    Field("congestion", "Congestion", "Divides the speed setting on this link.", above_low=True),
    Field("flow", "Flow", "Traffic, from which congestion follows.", unit="vehicles a day"),
    Field("one_way", "One way", "Whether the link runs only from its first node to its second.", "yes_no",
          default=False, aliases=("oneway",)),
    Field("course", "Course", "Its bends, as a WKT LINESTRING in the coordinates of Nodes. Blank is straight.", "text",
          aliases=("geometry", "wkt", "geom", "the_geom")),
    Field("drivable", "Open to cars", "No for a footway.", "yes_no", default=True),
    Field("walkable", "Open to walkers", "No for a motorway. People walk both ways.", "yes_no", default=True),
))

SUBSTATIONS = Sheet("Substations", "Where the grid feeds the stations, and how much more it can give.", (
    replace(_ID, aliases=("substation", "substation_id", "substation_name", *_ID.aliases)), *COORDINATES,
    Field("spare_kw", "Spare power", "The most new power at its sites. Blank is no limit.", unit="kW",
          aliases=("spare", "spare_capacity", "spare_power", "headroom", "demand_headroom", "available_capacity",
                   "hosting_capacity")),
))

_COVERAGE_TARGET = ("coverage_target", "target_coverage", "minimum_coverage")

DISTRICTS = Sheet("Districts", "Limits for each district. Demand's column district says where each one lies.", (
    replace(_NAME, aliases=("district", "id", "行政区")),
    Field("cover_radius", "Cover radius", "Replaces the setting for its demand points.", unit="km"),
    Field("min_coverage", "Coverage target", "Of its visits. With Years, in the last.", unit="share", high=1,
          aliases=_COVERAGE_TARGET),
    Field("stations_min", "Fewest stations", "Existing ones included. With Years, in the last.", "whole",
          aliases=("min_stations", "minimum_stations", "fewest_stations")),
    Field("stations_max", "Most stations", "Existing ones included.", "whole",
          aliases=("max_stations", "maximum_stations", "most_stations")),
    Field("budget", "Budget", "The most investment at its sites.", unit="money"),
    OUTLINE,
))

YEARS = Sheet("Years", "The years in which stations are built. A column of Demand such as vehicles_2030 gives that "
              "year's own vehicles.", (
    Field("year", "Year", "It stands for all years up to the next one.", "whole", required=True, high=9999),
    Field("demand_factor", "Demand factor", "Multiplies that year's vehicles.", default=1.0, above_low=True),
    Field("ev_share", "Electric share", "Of Demand's cars or its population's. Blank takes the setting.", unit="share",
          above_low=True, high=1),
    Field("budget", "Budget", "The money that comes free then. What is not spent carries over.", unit="money"),
    Field("cost_factor", "Cost factor", "Multiplies what is spent in that year.", default=1.0),
    Field("rival_factor", "Rival factor", "Multiplies the rivals' pull. Blank lets it grow as the visits do."),
    Field("min_coverage", "Coverage target", "Of all visits, in that year.", unit="share", high=1,
          aliases=_COVERAGE_TARGET),
))

PLAN_YEAR = Field("year", "Year", "From Years. A plan lists all that stands in each.", "whole", high=9999,
                  aliases=("build_year", "opening_year", "year_built", "built_in"))

SETTINGS_SHEET = Sheet("Settings", "Settings that differ from their defaults.", (
    Field("setting", "Setting", "The setting's name.", "text", required=True, aliases=("name", "key")),
    Field("value", "Value", "Blank is the default.", "text"),
    Field("note", "Note", "For your own use.", "text"),
))

SCENARIO_CHANGES = {field.name: field for field in (
    Field("demand_factor", "Demand factor", "Multiplies every point's vehicles.", default=1.0, above_low=True),
    Field("swap_share", "Share moved to swap", "Of each point's charging vehicles.", unit="share", default=0.0, high=1),
    Field("land_prices", "Land prices", "With no, every site's cost_factor is 1.", "yes_no", default=True),
    Field("without", "Left out", "A name from Chargers or Levels. Chargers that stand already stay.", "text"),
)}

SCENARIOS = Sheet("Scenarios", "What-if cases for a sweep. Rows with the same name make one scenario.", (
    Field("scenario", "Scenario", "Its name.", "text", required=True, aliases=("name",)),
    Field("setting", "Change",
          msg("A setting's name, one use's such as kerb.share, or one of {0}.", ", ".join(SCENARIO_CHANGES)),
          "text", required=True, aliases=("change", "key")),
    Field("value", "Value", "Blank is the default, which turns a limit off.", "text"),
))

PLAN = Sheet("Plan", "A plan of your own: a row a station, with a level or a column for each charger name.", (
    Field("rank", "Rank", "Which plan the row belongs to, where the table holds several.", "whole", low=1),
    Field("site", "Site", "An id from Sites, or any name for a station placed anywhere.", "text", required=True,
          aliases=("site_id", "id", "station", "station_id")),
    *(replace(axis, required=False) for axis in COORDINATES),
    Field("level", "Level", "A name from Levels.", "text"),
))

ASSIGNMENT = Sheet("Assignment", "Which station serves each demand point.", (
    PLAN.column("rank"),
    DISTANCES.column("demand"),
    Field("site", "Site", "Its charging station. Blank is the nearest.", "text", aliases=("site_id",)),
    Field("swap_site", "Swap site", "Its swap station. Blank is the nearest.", "text"),
))

VISITS = Sheet("Visits", "Records of real visits, a row each, for a simulation or as observed figures.", (
    Field("station", "Station", "Its id, or its name, as a column of Sites has it. A simulation needs none.", "text",
          aliases=("station_id", "station_name", "site", "site_id", "site_name", "location", "location_id",
                   "location_name", "cp_id", "charge_point", "charge_point_id", "charger", "charger_id", "evse_id",
                   "borne", "ladestation", "standort", "充电站", "充电站名称", "站点", "站点名称", "站点编号")),
    Field("arrival", "Arrival", "The local time, with or without its date.", "text", required=True,
          aliases=("start", "start_time", "started", "start_date", "start_date_time", "arrival_time", "arrived",
                   "session_start", "connection_time", "plug_in", "plug_in_time", "begin", "time", "timestamp",
                   "connected_at", "started_at", "beginn", "startzeit", "startdatum", "début", "date_de_début",
                   "heure_de_début", "date_début", "heure_début", "session_start_time", "start_timestamp",
                   "开始时间", "充电开始时间")),
    Field("departure", "Departure", "Gives the length of the visit, where minutes does not.", "text",
          aliases=("end", "end_time", "ended", "end_date", "end_date_time", "departure_time", "session_end", "stop",
                   "stop_time", "disconnect_time", "plug_out", "disconnected_at", "ended_at",
                   "ende", "endzeit", "enddatum", "fin", "date_de_fin", "heure_de_fin", "date_fin", "heure_fin",
                   "session_end_time", "end_timestamp", "结束时间", "充电结束时间")),
    Field("minutes", "Length", "For which the visit held the charger. A figure, or hours:minutes.", unit="minutes",
          high=MOST_VISIT_MINUTES, aliases=("stay", "duration", "length", "total_duration", "session_duration",
                                            "session_length", "dauer", "durée", "时长", "充电时长")),
    Field("kwh", "Energy", "Delivered in the visit.", unit="kWh", high=MOST_VISIT_KWH,
          aliases=("energy", "energy_kwh", "energy_delivered", "kwh_delivered", "total_kwh", "consumption", "energie",
                   "l'énergie", "energy_consumed", "consumed", "电量", "充电量", "充电电量")),
))

STATION_FIGURES = (
    Field("status", "Status", "New, existing, or existing and grown.", "text"),
    Field("use", "Use", "That of its site.", "text"),
    Field("service", "Service", "Charge or swap.", "text"),
    Field("total_chargers", "Chargers", "Of all types.", "whole"),
    Field("power_kw", "Power", "Installed.", "whole", unit="kW"),
    Field("investment", "Investment", "New money spent here.", "whole", unit="money"),
    Field("station_cost", "Station cost", "Investment over its life, and running cost.", "whole", unit="money a year"),
    Field("points", "Points", "Demand points that send visits here.", "whole"),
    Field("vehicles", "Vehicles", "Vehicles served.", "whole", unit="vehicles"),
    Field("visits_a_day", "Visits", "Arrivals, those turned away included.", unit="a day"),
    Field("utilisation", "Utilisation", "In the busiest hour.", unit="share"),
    Field("mean_wait", "Mean wait", "Over the day.", unit="minutes"),
    Field("peak_wait", "Peak wait", "In the worst hour.", unit="minutes"),
    Field("lost_share", "Turned away", "Of its visits.", unit="share"),
    Field("kwh_a_day", "Energy", "Sold to the visits that it serves.", "whole", unit="kWh a day"),
    Field("load_factor", "Load factor", "Energy sold, over full power day and night.", unit="share"),
    Field("outlay", "Outlay", "All that building here costs, before grants.", "whole", unit="money"),
    Field("grants", "Grants", "The part of the outlay that others pay.", "whole", unit="money"),
    Field("revenue", "Revenue", "What its drivers pay.", "whole", unit="money a year"),
    Field("running_cost", "Running cost", "Upkeep, demand charges and rent, for what is new.", "whole",
          unit="money a year"),
    Field("yearly_gain", "Yearly gain", "Its margin, less running cost and what it takes from our existing stations.",
          "whole", unit="money a year"),
    Field("payback_years", "Payback", "Investment over yearly gain, with no discounting.", unit="years"),
    Field("payback_low", "Payback, soonest", "One new station in ten pays back sooner.", unit="years"),
    Field("payback_high", "Payback, latest", "One new station in ten pays back later.", unit="years"),
    Field("kwh_low", "Energy, low", "One new station in ten sells less.", "whole", unit="kWh a day"),
    Field("kwh_high", "Energy, high", "One new station in ten sells more.", "whole", unit="kWh a day"),
    Field("from_rivals", "From rivals", "Of its visits, those that rivals would get without it.", unit="share"),
    Field("from_ours", "From our stations", "Of its visits, those that our other stations would get without it.",
          unit="share"),
    Field("from_elsewhere", "From home or work", "Of its visits, those that would charge elsewhere without it.",
          unit="share"),
    Field("from_unserved", "From unserved", "Of its visits, those with no other station in reach.", unit="share"),
)
# fmt: on

SHEETS = {
    sheet.name: sheet
    for sheet in (
        DEMAND, SITES, CHARGERS, LEVELS, PROFILE, DISTANCES, NODES, ROADS, SUBSTATIONS, DISTRICTS, YEARS,
        USES, TARGETS, SETTINGS_SHEET, SCENARIOS,
    )
}  # fmt: skip
SHEETS_WITH_USES = [name for name, sheet in SHEETS.items() if any(each.name == "use" for each in sheet.columns)]
_SHEET_OF = {
    key_of(name).removesuffix("s"): sheet.name
    for sheet in SHEETS.values()
    for name in (sheet.name, SHEET_NAMES[sheet.name], *sheet.aliases)
}

_LIKELY_NAMES = {
    SITES.name: "station location carpark parking 站点 充电站 停车场",
    ROADS.name: "road link edge street network 路网",
    NODES.name: "junction intersection",
    DISTANCES.name: "od odmatrix matrix traveltime",
    DISTRICTS.name: "ward borough boundary boundarie bezirk bezirke stadtteile arrondissement quartier 行政区",
    SETTINGS_SHEET.name: "parameter assumption config 参数",
}


def known_sheet(name: str) -> str | None:
    """The declared name of a sheet, in either language, whatever its case and whether singular or plural."""
    return _SHEET_OF.get(key_of(name).removesuffix("s"))


def likely_sheet(name: str) -> str | None:
    """The sheet that one of this name may be meant as. That is too unsure to read it so."""
    words = {word.removesuffix("s") for word in (key_of(name), *heading_of(name).words)}
    return next((sheet for sheet, others in _LIKELY_NAMES.items() if words & set(others.split())), None)


def is_result_name(name: str) -> bool:
    """Whether Excel, which ignores case, would take it for the name of one of an export's result sheets."""
    return name.casefold() in {
        each.casefold() for each in (*_EVERY_RESULT, *map(SHEET_NAMES.__getitem__, _EVERY_RESULT))
    }


def vehicles_in(year: int) -> Field:
    """The column of Demand that gives one year's own vehicles."""
    help = "That year's own. Blank takes vehicles, or population."
    words = ("vehicles", "车辆数", "cars", *DEMAND.column("vehicles").aliases)
    aliases = tuple(name for word in words for name in (f"{word}_{year}", f"{word}_in_{year}", f"{year}_{word}"))
    return Field(f"vehicles_{year}", msg("Vehicles in {0}", year), help, unit="vehicles", aliases=aliases)


def share_of_use(use: str) -> Field:
    """The column of Demand that gives each point's own share of vehicles for one use."""
    help = "Of this point's vehicles, those that charge in this way. Blank takes the share in Uses."
    aliases = (f"{use}_share", f"占比_{use}", f"{use}_占比")
    return Field(f"share_{use}", msg("Share for {0}", use), help, unit="share", high=1, aliases=aliases)


def result_sheet(name: str) -> str | None:
    """The English name of an export's result sheet that has exactly this name in either language, or None."""
    return next((known for known in _EVERY_RESULT if name in (known, SHEET_NAMES[known])), None)

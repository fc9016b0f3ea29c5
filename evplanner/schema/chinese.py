"""The Chinese names of sheets, columns, settings and their values, by their English ones.

Saved workbooks hold these, so they are part of the format: a name may be added, and none may change.
"""

SHEET_NAMES = {
    "Demand": "需求", "Sites": "候选站址", "Chargers": "充电桩", "Levels": "站点等级", "Profile": "时段分布",
    "Distances": "距离", "Nodes": "路口", "Roads": "道路", "Settings": "设置", "Scenarios": "情景",
    "Substations": "变电站", "Districts": "行政区", "Years": "规划年份", "Build schedule": "分期建设计划",
    "Figures by year": "各规划年指标", "Cash flow by year": "逐年现金流量", "Results by district": "各区结果",
    "Substation loads": "变电站新增负荷", "What limits cost": "各项限制的代价",
    "Summary": "摘要", "Ranking": "排名", "Scoring": "评分过程", "Stations": "站点", "Assignments": "分配",
    "Settings of options": "备选方案的设置", "Maps by district": "各区地图",
    "Run": "运行记录", "Charts": "图表数据", "Next sites": "下一站址", "What it hangs on": "敏感性分析",
    "Recommendation": "建设建议", "What to build": "建设清单", "Budget and cash flow": "预算与现金流",
    "Uses": "充电场景", "Targets": "规划目标", "Results by use": "各场景结果",
    "Charge points by type": "各类充电桩数量",
    "Who is left without": "未覆盖人群", "Results by target": "目标完成情况", "How many we need": "所需充电桩数",
    "Who is served": "服务效果", "Why this plan": "方案比选", "Assumptions and sources": "假设与来源",
}  # fmt: skip

NAMES = {
    # Columns
    "id": "编号", "lon": "经度", "lat": "纬度", "vehicles": "车辆数", "swap_vehicles": "换电车辆数",
    "congestion": "拥堵系数", "status": "状态", "fixed_cost": "固定成本", "cost_factor": "成本系数",
    "capacity": "容量", "max_kw": "电网功率上限", "level": "等级", "name": "名称", "kw": "功率", "price": "单价",
    "min": "最少", "max": "最多", "minutes": "时长", "service": "服务", "cost": "造价", "chargers": "充电桩数",
    "waiting_places": "等候车位", "hour": "小时", "share": "占比", "demand": "需求点", "site": "站址", "km": "里程",
    "from": "起点", "to": "终点", "speed": "车速", "flow": "车流量", "one_way": "单行", "setting": "设置项",
    "value": "值", "note": "备注", "scenario": "情景名", "rank": "排名", "swap_site": "换电站址",
    "population": "人口", "elsewhere": "别处充电引力", "appeal": "吸引力", "rent": "年租金", "subsidy": "补贴比例",
    "max_chargers": "车位上限", "may_grow": "可扩建", "mean_kw": "平均功率", "purchase": "购电单价",
    "pull": "引力功率", "first_year_factor": "首年销量系数", "passing_share": "过路客流占比",
    "demand_weights": "其他需求权重", "station_error": "单站误差", "level_error": "总量误差",
    "local_factor": "地段系数", "remote_below": "偏远阈值", "group_error": "成组误差",
    "observed_visits": "实测日均到站次数", "observed_kwh": "实测日均电量", "district": "行政区",
    "substation": "变电站", "spare_kw": "剩余容量", "year": "年份", "rival_factor": "对手增长系数",
    "cars": "汽车总数", "demand_as_sites": "需求点作为站址", "course": "线形", "outline": "轮廓",
    "use": "场景", "travel": "到达方式", "visits_per_charger": "每桩日服务次数", "households": "户数",
    "metric": "指标", "where": "范围", "least": "下限", "most": "上限", "drivable": "可行车", "walkable": "可步行",
    # Settings, and a scenario's other changes
    "format": "工作簿格式", "currency": "货币", "coordinates": "坐标系", "xy_unit": "平面坐标单位",
    "epsg": "EPSG代码", "objectives": "目标", "placement": "选址方式", "assignment": "分配方式",
    "visits_per_vehicle": "每车日均到站次数", "days_per_year": "年运营天数", "battery_kwh": "电池容量",
    "soc_start": "到站电量", "soc_end": "离站电量", "crowding_cost": "规模附加成本", "discount_rate": "折现率",
    "life_years": "使用年限", "upkeep_rate": "运维费率", "price_per_kwh": "售电价", "purchase_per_kwh": "购电价",
    "fee_per_visit": "每次服务费", "detour": "绕行系数", "use_congestion": "考虑拥堵", "time_value": "时间价值",
    "cost_per_km": "行驶成本", "count_fees": "计入充电费", "count_charging_time": "计入充电时间",
    "cover_radius": "覆盖半径", "lost_trip_factor": "流失行程系数", "lost_visit_cost": "每次流失成本",
    "diversion_factor": "改充惩罚系数", "stations_min": "最少站数", "stations_max": "最多站数", "budget": "预算",
    "grid_kw": "总功率上限", "max_distance": "最远行程", "max_wait": "平均等候上限", "max_peak_wait": "高峰等候上限",
    "min_spacing": "最小站距", "max_spacing": "最大站距", "vehicle_range": "续航里程", "range_factor": "续航系数",
    "station_vehicles_min": "每站最少车辆", "station_vehicles_max": "每站最多车辆", "peak_factor": "高峰系数",
    "operating_hours": "运营时长", "demand_factor": "需求系数", "swap_share": "转为换电的比例",
    "land_prices": "考虑地价", "without": "不采用", "kwh_per_visit": "每次充电量", "cars_per_person": "人均汽车数",
    "ev_share": "电动汽车占比", "halving_minutes": "引力减半时间", "reach_minutes": "最长行驶时间",
    "size_weight": "规模权重", "unserved_minutes": "未获服务损失时间", "connection_per_kw": "每千瓦接网费",
    "revenue_share": "收入分成", "demand_charge": "需量电费", "billed_share": "计费功率比例",
    "max_unserved_share": "未获服务比例上限", "queue": "排队模型", "service_spread": "充电时长离散度",
    "units": "显示单位", "cable_per_km": "每公里电缆造价", "min_coverage": "覆盖率下限",
    "road_join": "路网接入方式", "credits": "数据署名",
    # Metrics
    "stations": "站点数", "investment": "投资", "power": "装机功率", "station_cost": "建站年成本", "margin": "毛利",
    "profit": "利润", "travel_time_cost": "行驶时间成本", "travel_distance_cost": "行驶里程成本",
    "waiting_cost": "等候成本", "charging_time_cost": "充电时间成本", "fees": "充电费", "penalty_cost": "惩罚成本",
    "user_cost": "用户成本", "total_cost": "总成本", "utilisation": "利用率", "mean_distance": "平均距离",
    "worst_distance": "最远距离", "mean_wait": "平均等候", "peak_wait": "高峰等候", "lost_share": "流失比例",
    "coverage": "覆盖率", "grants": "补贴额", "running_cost": "运营成本", "market_share": "市场份额",
    "unserved_share": "未获服务比例", "energy": "年售电量", "load_factor": "负荷率",
    "least_coverage": "最低分区覆盖率", "charge_points": "充电桩总数",
    # Values
    "yes": "是", "no": "否", "candidate": "候选", "required": "必建", "excluded": "禁建", "existing": "已有",
    "charge": "充电", "swap": "换电", "sites": "限于站址", "anywhere": "任意位置", "nearest": "就近",
    "directed": "指派", "choice": "自选", "rival": "竞争对手", "hourly": "逐时稳态", "continuous": "连续",
    "link": "最近路段", "node": "最近路口", "drive": "驾车", "walk": "步行",
}  # fmt: skip

ENGLISH_NAMES = {chinese.casefold(): english for english, chinese in NAMES.items()}

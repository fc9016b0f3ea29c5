<?xml version='1.0' encoding='utf-8'?>
<TS version="2.1" language="zh_CN" sourcelanguage="en"><context><name>Window</name><message><source>&amp;About evplanner</source><translation>关于 evplanner(&amp;A)</translation></message>
<message><source>&amp;Boundary from a map file…</source><translation>来自地图文件的边界(&amp;B)…</translation></message>
<message><source>&amp;Copy</source><translation>复制(&amp;C)</translation></message>
<message><source>&amp;Edit</source><translation>编辑(&amp;E)</translation></message>
<message><source>&amp;Export…</source><translation>导出(&amp;E)…</translation></message>
<message><source>&amp;File</source><translation>文件(&amp;F)</translation></message>
<message><source>&amp;Help</source><translation>帮助(&amp;H)</translation></message>
<message><source>&amp;Keep this plan as an option…</source><translation>将此方案留作备选(&amp;K)…</translation></message>
<message><source>&amp;Layers</source><translation>图层(&amp;L)</translation></message>
<message><source>&amp;Manual</source><translation>使用手册(&amp;M)</translation></message>
<message><source>&amp;New</source><translation>新建(&amp;N)</translation></message>
<message><source>&amp;Open or import…</source><translation>打开或导入(&amp;O)…</translation></message>
<message><source>&amp;Paste</source><translation>粘贴(&amp;P)</translation></message>
<message><source>&amp;Plan</source><translation>方案(&amp;P)</translation></message>
<message><source>&amp;Quit</source><translation>退出(&amp;Q)</translation></message>
<message><source>&amp;Redo</source><translation>重做(&amp;R)</translation></message>
<message><source>&amp;Redo: {0}</source><translation>重做(&amp;R)：{0}</translation></message>
<message><source>&amp;Run</source><translation>求解(&amp;R)</translation></message>
<message><source>&amp;Save</source><translation>保存(&amp;S)</translation></message>
<message><source>&amp;Spread the demand…</source><translation>分摊需求(&amp;S)…</translation></message>
<message><source>&amp;Theme</source><translation>主题(&amp;T)</translation></message>
<message><source>&amp;Undo</source><translation>撤销(&amp;U)</translation></message>
<message><source>&amp;Undo: {0}</source><translation>撤销(&amp;U)：{0}</translation></message>
<message><source>&amp;View</source><translation>视图(&amp;V)</translation></message>
<message><source>(blank)</source><translation>（空白）</translation></message>
<message><source>(each row is one vehicle)</source><translation>（每行是一辆车）</translation></message>
<message><source>(keep all)</source><translation>（全部保留）</translation></message>
<message><source>(none are ours)</source><translation>（没有我方站点）</translation></message>
<message><source>(none)</source><translation>（无）</translation></message>
<message><source>1  Data</source><translation>1  数据</translation></message>
<message><source>2  Settings</source><translation>2  设置</translation></message>
<message><source>3  Run</source><translation>3  求解</translation></message>
<message><source>4  Results</source><translation>4  结果</translation></message>
<message><source>A city with roads and existing stations</source><translation>有路网和已有站点的城市</translation></message>
<message><source>A council's kerbside sockets and rapid hubs</source><translation>政府部门的路边慢充与快充站</translation></message>
<message><source>A council: the least cost to all, drivers included</source><translation>政府部门：包括司机在内的总成本最低</translation></message>
<message><source>A log of visits to our stations</source><translation>我方站点的充电记录</translation></message>
<message><source>A made-up town. Press Run, and watch.</source><translation>一座虚构的城镇。点击“求解”即可观看。</translation></message>
<message><source>A market fills in the chargers, prices, running costs, currency and units that you have not entered yourself. They are starting figures, each with its source. Replace them with your own as you get them.</source><translation>市场会补全您尚未自行输入的充电桩、价格、运营成本、货币和单位。这些是初始数据，均注明来源。取得自己的数据后请替换。</translation></message>
<message><source>A name for this plan, such as “Full budget”</source><translation>此方案的名称，例如“全额预算”</translation></message>
<message><source>A name for your plan</source><translation>为您的方案命名</translation></message>
<message><source>A network within a vehicle's range</source><translation>续航范围内相连的站网</translation></message>
<message><source>A row for each place, with its coordinates and its vehicles. Or drop the file here.</source><translation>每个地点一行，含坐标和车辆数。也可把文件拖到这里。</translation></message>
<message><source>A station's payback is all that was spent on it, over that year's gain.</source><translation>单站回收期为其累计投资除以当年收益。</translation></message>
<message><source>A study to open</source><translation>要打开的研究</translation></message>
<message><source>A town with rivals, a grid and districts, in three phases</source><translation>有竞争对手、电网和分区的城镇，分三期建设</translation></message>
<message><source>Across</source><translation>横轴</translation></message>
<message><source>Add</source><translation>添加</translation></message>
<message><source>Add &amp;data…</source><translation>添加数据(&amp;D)…</translation></message>
<message><source>Add a column</source><translation>添加列</translation></message>
<message><source>Add a row for each of these uses</source><translation>为以下每个场景各添加一行</translation></message>
<message><source>Add a station</source><translation>添加站点</translation></message>
<message><source>Add a station here</source><translation>在此添加站点</translation></message>
<message><source>Add at a site…</source><translation>按站址添加…</translation></message>
<message><source>Add column</source><translation>添加列</translation></message>
<message><source>Add data</source><translation>添加数据</translation></message>
<message><source>Add data from downloads…</source><translation>从下载的文件添加数据…</translation></message>
<message><source>Add data…</source><translation>添加数据…</translation></message>
<message><source>Add it to the plan</source><translation>加入方案</translation></message>
<message><source>Add more data…</source><translation>继续添加数据…</translation></message>
<message><source>Add row</source><translation>添加行</translation></message>
<message><source>Add sheet</source><translation>添加工作表</translation></message>
<message><source>Add, and mend it there</source><translation>添加，稍后在表中修改</translation></message>
<message><source>Added from {0}. {1}</source><translation>已从 {0} 添加。{1}</translation></message>
<message><source>All demand</source><translation>总需求</translation></message>
<message><source>All files</source><translation>所有文件</translation></message>
<message><source>Along its residential streets, every</source><translation>沿居住区街道，每隔</translation></message>
<message><source>An operator: earn the most</source><translation>运营商：收益最大</translation></message>
<message><source>An option is saved with the study, and outlives the next run, so that you can compare the two.</source><translation>备选方案随研究保存，再次求解后仍在，便于比较。</translation></message>
<message><source>Analyses</source><translation>分析</translation></message>
<message><source>Another seed makes other random choices.</source><translation>换一个种子，随机选择就会不同。</translation></message>
<message><source>Another…</source><translation>其他…</translation></message>
<message><source>Anywhere</source><translation>任意位置</translation></message>
<message><source>Apply the fitted values</source><translation>应用拟合值</translation></message>
<message><source>As in the table</source><translation>与表格一致</translation></message>
<message><source>As the data suggests</source><translation>根据数据判断</translation></message>
<message><source>As the system has it</source><translation>跟随系统</translation></message>
<message><source>Assignment lines</source><translation>分配连线</translation></message>
<message><source>At your figures, the net present value is {0:,.0f} {1}.</source><translation>按您的数据，净现值为 {0:,.0f} {1}。</translation></message>
<message><source>BD-09 (Baidu)</source><translation>BD-09（百度）</translation></message>
<message><source>Back to entropy weights</source><translation>恢复熵权</translation></message>
<message><source>Ban</source><translation>禁建</translation></message>
<message><source>Ban this site, and let the sites nearby make up for it. The rest of the plan stays where it is.</source><translation>禁用此站址，由附近的站址弥补。方案的其余部分保持不变。</translation></message>
<message><source>Ban {0}: never build here</source><translation>禁建 {0}：不在此建站</translation></message>
<message><source>Before</source><translation>修改前</translation></message>
<message><source>Boundary</source><translation>边界</translation></message>
<message><source>Building</source><translation>建设</translation></message>
<message><source>Built in {0}</source><translation>{0} 年建设</translation></message>
<message><source>By use</source><translation>按场景</translation></message>
<message><source>Cancel</source><translation>取消</translation></message>
<message><source>Candidate sites</source><translation>候选站址</translation></message>
<message><source>Carries over</source><translation>跨小时延续</translation></message>
<message><source>Cash flow</source><translation>现金流量</translation></message>
<message><source>Catchment of the selected station</source><translation>所选站点的客源</translation></message>
<message><source>Category</source><translation>类别</translation></message>
<message><source>Census areas, car parks, a charger register, roads: one file at a time.</source><translation>普查区、停车场、充电桩名录、道路：一次一个文件。</translation></message>
<message><source>Change</source><translation>变化</translation></message>
<message><source>Change it</source><translation>修改方案</translation></message>
<message><source>Changes hold from {0}. Nothing shrinks, so a smaller size holds before it too.</source><translation>更改自 {0} 年起生效。站点不会缩小，因此调小的规模也适用于此前各年。</translation></message>
<message><source>Charge points</source><translation>充电桩</translation></message>
<message><source>Charging and battery swap</source><translation>充电与换电</translation></message>
<message><source>Chart</source><translation>图表</translation></message>
<message><source>Check that '{0}' is the right count: that is a guess.</source><translation>请确认“{0}”是所需的数量：这只是猜测。</translation></message>
<message><source>Choose a boundary</source><translation>选择边界</translation></message>
<message><source>Choose a file of addresses or postcodes, with their coordinates.</source><translation>请选择带坐标的地址或邮编文件。</translation></message>
<message><source>Choose a folder for the GIS files</source><translation>选择存放 GIS 文件的文件夹</translation></message>
<message><source>Choose a row to see it on the map.</source><translation>选择一行，即可在地图上查看。</translation></message>
<message><source>Choose a table</source><translation>选择表格</translation></message>
<message><source>Choose a table of visits</source><translation>选择到站记录表</translation></message>
<message><source>Choose a table, and say for some columns whether less or more is better.</source><translation>请选择表格，并指明若干列是越小越好还是越大越好。</translation></message>
<message><source>Choose a table…</source><translation>选择表格…</translation></message>
<message><source>Choose an analysis on the left, and press Start.</source><translation>请在左侧选择一种分析，然后点“开始”。</translation></message>
<message><source>Choose the table to join</source><translation>选择要关联的表</translation></message>
<message><source>Choose who goes where, or cancel to leave that to the rule</source><translation>选择分配表；取消则按规则分配</translation></message>
<message><source>Choose…</source><translation>选择…</translation></message>
<message><source>Clear</source><translation>清除</translation></message>
<message><source>Clear it</source><translation>清空</translation></message>
<message><source>Close</source><translation>关闭</translation></message>
<message><source>Colour</source><translation>颜色</translation></message>
<message><source>Column</source><translation>所在列</translation></message>
<message><source>Columns of Demand that may explain the visits:</source><translation>需求表中可能解释到站量的列：</translation></message>
<message><source>Compare</source><translation>对比</translation></message>
<message><source>Compare solvers</source><translation>比较求解器</translation></message>
<message><source>Compare with</source><translation>对比对象</translation></message>
<message><source>Convergence</source><translation>收敛曲线</translation></message>
<message><source>Cost, use and distance at once</source><translation>兼顾成本、利用率和距离</translation></message>
<message><source>Costs</source><translation>成本</translation></message>
<message><source>Costs by part</source><translation>成本构成</translation></message>
<message><source>Coverage asks only whether a charger is close by. Unserved also counts visits that find none free.</source><translation>覆盖率只看附近是否有充电桩；未获服务还包括找不到空闲桩的充电需求。</translation></message>
<message><source>Credit</source><translation>版权署名</translation></message>
<message><source>Cu&amp;t</source><translation>剪切(&amp;T)</translation></message>
<message><source>Dark</source><translation>深色</translation></message>
<message><source>Days</source><translation>天数</translation></message>
<message><source>Degrees</source><translation>度</translation></message>
<message><source>Delete rows</source><translation>删除行</translation></message>
<message><source>Delete the column</source><translation>删除此列</translation></message>
<message><source>Demand</source><translation>需求</translation></message>
<message><source>Demand from &amp;traffic flows…</source><translation>由车流量生成需求(&amp;F)…</translation></message>
<message><source>Demand from traffic</source><translation>由车流量生成需求</translation></message>
<message><source>Demand has no rows yet. Use Add data, type a row for each place, or paste a table from Excel.</source><translation>需求表还没有内容。请使用“添加数据”，或为每个地点输入一行，或从 Excel 粘贴表格。</translation></message>
<message><source>Demand zones</source><translation>需求分区</translation></message>
<message><source>Demand: vehicles or people</source><translation>需求：车辆或人口</translation></message>
<message><source>Destinations</source><translation>目的地充电</translation></message>
<message><source>Discard</source><translation>放弃</translation></message>
<message><source>Discard it</source><translation>丢弃</translation></message>
<message><source>Discard this option</source><translation>丢弃此备选方案</translation></message>
<message><source>District</source><translation>分区</translation></message>
<message><source>Districts</source><translation>行政区</translation></message>
<message><source>Do the places look right?</source><translation>位置看起来对吗？</translation></message>
<message><source>Draw a plan of your own</source><translation>自己画一个方案</translation></message>
<message><source>Draws</source><translation>抽样次数</translation></message>
<message><source>Drivers choose</source><translation>司机自选</translation></message>
<message><source>Drop this site</source><translation>放弃此站址</translation></message>
<message><source>Drop this site, and mend the plan nearby</source><translation>放弃此站址，并在附近修补方案</translation></message>
<message><source>Each column of Demand that has a few different values makes groups, such as wards or tenure.</source><translation>“需求”表中取值不多的每一列都会形成分组，例如街道或住房类型。</translation></message>
<message><source>Each district</source><translation>各片区</translation></message>
<message><source>Each hour on its own</source><translation>各小时独立</translation></message>
<message><source>Each paper's own experiment on its sample, beside auto. With 20 runs, a paper takes minutes.</source><translation>在各论文的示例上重做其实验，并与 auto 对比。运行 20 次时，每篇需数分钟。</translation></message>
<message><source>Each run</source><translation>每次运行</translation></message>
<message><source>Each solver runs with many seeds, and with its parameters from the page Run.</source><translation>每个求解器用多个随机种子运行，参数取自“求解”页。</translation></message>
<message><source>Each year stands for all years up to the next one.</source><translation>每个年份代表到下一个年份之前的各年。</translation></message>
<message><source>Either: weigh profit against drivers' costs</source><translation>都不是：兼顾利润与司机成本</translation></message>
<message><source>Enter the credit that the provider asks for.</source><translation>请输入提供方要求的版权署名。</translation></message>
<message><source>Enter two values or more, with a semicolon between them.</source><translation>请输入至少两个值，用分号隔开。</translation></message>
<message><source>Entropy weights</source><translation>熵权</translation></message>
<message><source>Entropy weights come from the plans: the more an objective tells them apart, the more it counts.</source><translation>熵权由方案本身得出：某个目标越能区分各方案，其权重越大。</translation></message>
<message><source>Every district</source><translation>所有分区</translation></message>
<message><source>Every limit holds.</source><translation>满足全部约束。</translation></message>
<message><source>Every use</source><translation>所有场景</translation></message>
<message><source>Every year</source><translation>所有年份</translation></message>
<message><source>Export the plans</source><translation>导出方案</translation></message>
<message><source>Export the report</source><translation>导出报告</translation></message>
<message><source>Export this plan a&amp;lone to Excel…</source><translation>仅将此方案导出到 Excel(&amp;L)…</translation></message>
<message><source>Export this plan alone</source><translation>单独导出此方案</translation></message>
<message><source>Export this plan for a &amp;GIS…</source><translation>导出此方案供 GIS 使用(&amp;G)…</translation></message>
<message><source>Export…</source><translation>导出…</translation></message>
<message><source>Fast and slow chargers, under a budget</source><translation>预算约束下的快充与慢充</translation></message>
<message><source>Feet</source><translation>英尺</translation></message>
<message><source>Figure</source><translation>指标</translation></message>
<message><source>Figures by year</source><translation>各年指标</translation></message>
<message><source>Figures for your &amp;market…</source><translation>所在市场的数据(&amp;M)…</translation></message>
<message><source>Figures for your market</source><translation>所在市场的数据</translation></message>
<message><source>Filter rows</source><translation>筛选行</translation></message>
<message><source>Find a setting</source><translation>查找设置</translation></message>
<message><source>Find a value</source><translation>查找值</translation></message>
<message><source>Fit to my stations</source><translation>按我的站点拟合</translation></message>
<message><source>For each category, you may enter the cars of one household, or the share that has no driveway.</source><translation>可为每个类别填写每户的汽车数，或没有自有车位的比例。</translation></message>
<message><source>From 0 to 1, by the weights above.</source><translation>0 到 1，按上方的权重计算。</translation></message>
<message><source>From building nothing.</source><translation>与不新建相比。</translation></message>
<message><source>From chargers</source><translation>按充电桩配置</translation></message>
<message><source>Front</source><translation>前沿</translation></message>
<message><source>GCJ-02 (Amap, Tencent)</source><translation>GCJ-02（高德、腾讯）</translation></message>
<message><source>GCJ-02, as on most maps of China</source><translation>GCJ-02（多数中国地图）</translation></message>
<message><source>Give each charging station its best size for the load that it gets.</source><translation>按各充电站得到的负荷，选用最合适的规模。</translation></message>
<message><source>Goes {0} to {1}</source><translation>行驶 {0} 至 {1}</translation></message>
<message><source>Grey values are defaults or a market's stand-ins, not your prices. Clear a value to restore one.</source><translation>灰色数值是默认值或市场暂定值，不是您的价格。清空数值即可恢复。</translation></message>
<message><source>Header</source><translation>表头</translation></message>
<message><source>Hour</source><translation>小时</translation></message>
<message><source>Hours in which its queue never clears: {0}.</source><translation>有 {0} 个小时排队无法消散。</translation></message>
<message><source>How many do we need?</source><translation>需要多少？</translation></message>
<message><source>How many electric cars?</source><translation>有多少电动汽车？</translation></message>
<message><source>How sure is it?</source><translation>有多可靠？</translation></message>
<message><source>How the best plan moves with one setting, or between the scenarios of the sheet Scenarios. It uses the solver of the page Run.</source><translation>最佳方案如何随某项设置或“情景”表中的各情景而变化。使用“求解”页所选的求解器。</translation></message>
<message><source>How the plans of the last run fare if demand turns out higher, lower, or somewhere else.</source><translation>若需求偏高、偏低或位置有变，上次求得的方案表现如何。</translation></message>
<message><source>Id in the other</source><translation>另一文件的编号列</translation></message>
<message><source>Id in this file</source><translation>本文件的编号列</translation></message>
<message><source>If it costs more than the limits now allow, choose among its sites and add none.</source><translation>若它已超出当前的限制，则只在其站址中取舍，不再新增。</translation></message>
<message><source>Import</source><translation>导入</translation></message>
<message><source>Import a &amp;folder of CSV files…</source><translation>导入 CSV 文件夹(&amp;F)…</translation></message>
<message><source>Import a folder of CSV files</source><translation>导入 CSV 文件夹</translation></message>
<message><source>Import {0}</source><translation>导入 {0}</translation></message>
<message><source>Import, and mend it there</source><translation>先导入，再修改</translation></message>
<message><source>In the workbook and in messages: {0}</source><translation>在工作簿和提示中的名称：{0}</translation></message>
<message><source>In this table, shares are means over the years.</source><translation>表中的比例为各年的平均值。</translation></message>
<message><source>In your own words, why this plan? It opens the part “Why this plan”.</source><translation>请用您自己的话说明为何选此方案。它将列在“方案比选”的开头。</translation></message>
<message><source>In {0}. The slider over the map shows the other years.</source><translation>{0} 年。用地图上方的滑块查看其他年份。</translation></message>
<message><source>It breaks a limit of today's.</source><translation>它违反了当前的某项限制。</translation></message>
<message><source>It breaks a limit.</source><translation>它违反了约束。</translation></message>
<message><source>It is used only if it helps.</source><translation>仅在有帮助时才采用。</translation></message>
<message><source>It outlives the next run, so that you can compare the two.</source><translation>下次运行后它仍会保留，便于比较两者。</translation></message>
<message><source>It takes one objective, so it will minimise the total cost.</source><translation>它只接受一个目标，因此将使总成本最小。</translation></message>
<message><source>It was found under other settings.</source><translation>它是在其他设置下求得的。</translation></message>
<message><source>Iterations</source><translation>迭代次数</translation></message>
<message><source>Its currency or its place</source><translation>按其货币或所在地</translation></message>
<message><source>Join a table to it…</source><translation>关联一张表…</translation></message>
<message><source>Keep as an option</source><translation>留作备选</translation></message>
<message><source>Keep as an option…</source><translation>留作备选…</translation></message>
<message><source>Keep its sites, and add others if there is money for them.</source><translation>保留其站址，资金允许时再增加其他站址。</translation></message>
<message><source>Keep rows by</source><translation>按此列筛选</translation></message>
<message><source>Keep the objectives</source><translation>保持现有优化目标</translation></message>
<message><source>Keep this plan</source><translation>保留此方案</translation></message>
<message><source>Kerbside sockets</source><translation>路边慢充</translation></message>
<message><source>Kilometres</source><translation>公里</translation></message>
<message><source>Language</source><translation>语言</translation></message>
<message><source>Later</source><translation>稍后</translation></message>
<message><source>Layers</source><translation>图层</translation></message>
<message><source>Learns from what your existing stations really sell, and tests that on stations left out. Add a log of visits with Add data, or fill in observed_kwh in the sheet Sites, for a mean day.</source><translation>根据现有站点的实际销量学习，并用未参与拟合的站点检验。请通过“添加数据”加入到站记录，或在站址表中填写日均的 observed_kwh。</translation></message>
<message><source>Leave it</source><translation>保持不变</translation></message>
<message><source>Leave out the {0:,} far outside</source><translation>略去远在范围外的 {0:,} 行</translation></message>
<message><source>Leave {0} to the solver</source><translation>{0} 交由求解器决定</translation></message>
<message><source>Legend</source><translation>图例</translation></message>
<message><source>Let drivers choose</source><translation>让司机自选</translation></message>
<message><source>Level</source><translation>等级</translation></message>
<message><source>Light</source><translation>浅色</translation></message>
<message><source>Likely payback</source><translation>可能的回收期</translation></message>
<message><source>Load through the day</source><translation>全天负荷</translation></message>
<message><source>Longitude and latitude</source><translation>经度和纬度</translation></message>
<message><source>Make sites a&amp;long streets…</source><translation>沿街道生成站址(&amp;L)…</translation></message>
<message><source>Make sites along streets</source><translation>沿街道生成站址</translation></message>
<message><source>Make these changes, and run again</source><translation>做出这些更改并重新运行</translation></message>
<message><source>Map</source><translation>地图</translation></message>
<message><source>Map &amp;tiles…</source><translation>地图瓦片(&amp;T)…</translation></message>
<message><source>Map tiles</source><translation>地图瓦片</translation></message>
<message><source>Map tiles need longitude and latitude, and this study is on a flat map.</source><translation>地图瓦片需要经纬度，而此研究使用平面坐标。</translation></message>
<message><source>Maps</source><translation>地图</translation></message>
<message><source>Mark our own by</source><translation>按此列标出我方站点</translation></message>
<message><source>Mark the first phase as &amp;built</source><translation>将第一期标为已建成(&amp;B)</translation></message>
<message><source>Mark this station as built</source><translation>将此站标为已建成</translation></message>
<message><source>Market</source><translation>市场</translation></message>
<message><source>Metres</source><translation>米</translation></message>
<message><source>Miles</source><translation>英里</translation></message>
<message><source>More are listed once these are mended.</source><translation>改正这些之后会列出更多。</translation></message>
<message><source>Names of stations</source><translation>站点名称</translation></message>
<message><source>Next site</source><translation>下一站址</translation></message>
<message><source>Next sites</source><translation>下一站址</translation></message>
<message><source>No</source><translation>否</translation></message>
<message><source>No headers</source><translation>没有表头</translation></message>
<message><source>No plan is possible.</source><translation>不存在可行方案。</translation></message>
<message><source>No safety copy of your work could be written. Save it soon.</source><translation>无法写入工作的安全副本。请尽快保存。</translation></message>
<message><source>Numbers are written</source><translation>数字写法</translation></message>
<message><source>Of the flows in Roads, the percentage that is electric</source><translation>“道路”表的车流量中，电动车所占百分比</translation></message>
<message><source>Of the sites, {0:,} are rivals'.</source><translation>站址中有 {0:,} 个属于竞争对手。</translation></message>
<message><source>On a Dask cluster</source><translation>使用 Dask 集群</translation></message>
<message><source>On the listed sites</source><translation>限于所列站址</translation></message>
<message><source>On the map: drag a station to move it, or double-click to add one.</source><translation>在地图上拖动站点可移动它，双击可添加站点。</translation></message>
<message><source>One column, in either order</source><translation>同一列，顺序自动判断</translation></message>
<message><source>One column: latitude, longitude</source><translation>同一列：纬度, 经度</translation></message>
<message><source>One column: longitude, latitude</source><translation>同一列：经度, 纬度</translation></message>
<message><source>Only the map and the list of {0}</source><translation>仅{0}的地图和清单</translation></message>
<message><source>Open &amp;recent</source><translation>最近打开(&amp;R)</translation></message>
<message><source>Open a sa&amp;mple</source><translation>打开示例(&amp;M)</translation></message>
<message><source>Open it</source><translation>打开</translation></message>
<message><source>Open or import a spreadsheet</source><translation>打开或导入电子表格</translation></message>
<message><source>Open or import a spreadsheet…</source><translation>打开或导入电子表格…</translation></message>
<message><source>Option {0}</source><translation>备选 {0}</translation></message>
<message><source>Options</source><translation>备选方案</translation></message>
<message><source>Organisation</source><translation>单位</translation></message>
<message><source>Our existing stations</source><translation>我方已有站点</translation></message>
<message><source>Over the points of a file</source><translation>分摊到文件中的各点</translation></message>
<message><source>Pages</source><translation>页面</translation></message>
<message><source>Paper</source><translation>纸张</translation></message>
<message><source>Parameters</source><translation>参数</translation></message>
<message><source>Pin</source><translation>必建</translation></message>
<message><source>Pin {0}: always build here</source><translation>必建 {0}：一定在此建站</translation></message>
<message><source>Places are given as</source><translation>位置的形式</translation></message>
<message><source>Plan</source><translation>方案</translation></message>
<message><source>Plan {0}</source><translation>方案 {0}</translation></message>
<message><source>Plans found: {0}, in {1:.1f} s.</source><translation>用时 {1:.1f} 秒，找到 {0} 个方案。</translation></message>
<message><source>Plans so far: {0}, after {1:.0f} s.</source><translation>已运行 {1:.0f} 秒，目前有 {0} 个方案。</translation></message>
<message><source>Point {0}: {1} vehicles</source><translation>需求点 {0}：{1} 辆</translation></message>
<message><source>Points: {0:,}. Vehicles: {1}. Visits a day: {2}. Sites: {3:,}.</source><translation>需求点 {0:,} 个，车辆 {1} 辆，每天到站 {2} 次，候选站址 {3:,} 个。</translation></message>
<message><source>Press Run to search for plans.</source><translation>点“求解”开始搜索方案。</translation></message>
<message><source>Problems and notes</source><translation>问题与说明</translation></message>
<message><source>Put a semicolon between values.</source><translation>各值之间用分号隔开。</translation></message>
<message><source>Put back the settings, years, targets and chargers that the plan on show was found under.</source><translation>恢复求得当前方案时的设置、年份、目标和充电桩。</translation></message>
<message><source>Range links</source><translation>续航连线</translation></message>
<message><source>Rank</source><translation>排名</translation></message>
<message><source>Rank any table</source><translation>任意表格排名</translation></message>
<message><source>Ranking method</source><translation>排名方法</translation></message>
<message><source>Rapid hubs</source><translation>快充站</translation></message>
<message><source>Read this column as</source><translation>将此列读作</translation></message>
<message><source>Reading…</source><translation>正在读取…</translation></message>
<message><source>Recent studies</source><translation>最近的研究</translation></message>
<message><source>Recover it</source><translation>恢复</translation></message>
<message><source>Remove</source><translation>移除</translation></message>
<message><source>Remove this station</source><translation>移除此站</translation></message>
<message><source>Rename the column</source><translation>重命名此列</translation></message>
<message><source>Rename…</source><translation>重命名…</translation></message>
<message><source>Replace those that the study has</source><translation>替换研究中已有的</translation></message>
<message><source>Resize all</source><translation>重定全部规模</translation></message>
<message><source>Resize this station…</source><translation>调整此站规模…</translation></message>
<message><source>Risks</source><translation>风险</translation></message>
<message><source>Rival {0}: up to {1} visits a day</source><translation>竞争对手 {0}：每天最多 {1} 次</translation></message>
<message><source>Rival {0}: {1} kW</source><translation>竞争对手 {0}：{1} kW</translation></message>
<message><source>Rivals</source><translation>竞争对手</translation></message>
<message><source>Rivals' stations</source><translation>竞争对手的站点</translation></message>
<message><source>Roads</source><translation>道路</translation></message>
<message><source>Row</source><translation>行</translation></message>
<message><source>Row of headers</source><translation>表头所在行</translation></message>
<message><source>Run</source><translation>求解</translation></message>
<message><source>Run again</source><translation>重新求解</translation></message>
<message><source>Run again to plan the rest.</source><translation>请重新运行以规划其余部分。</translation></message>
<message><source>Running</source><translation>运营</translation></message>
<message><source>Runs of each</source><translation>各运行次数</translation></message>
<message><source>S&amp;top</source><translation>停止(&amp;T)</translation></message>
<message><source>Samples</source><translation>示例</translation></message>
<message><source>Save &amp;as…</source><translation>另存为(&amp;A)…</translation></message>
<message><source>Save a &amp;blank workbook to fill in Excel…</source><translation>保存空白工作簿，以便在 Excel 中填写(&amp;B)…</translation></message>
<message><source>Save a &amp;picture of</source><translation>保存图片(&amp;P)</translation></message>
<message><source>Save a blank workbook</source><translation>保存空白工作簿</translation></message>
<message><source>Save as PDF…</source><translation>保存为 PDF…</translation></message>
<message><source>Save as a picture…</source><translation>另存为图片…</translation></message>
<message><source>Save for Excel…</source><translation>保存为 Excel…</translation></message>
<message><source>Save the picture</source><translation>保存图片</translation></message>
<message><source>Save the study</source><translation>保存研究</translation></message>
<message><source>Save your study and its plans first?</source><translation>要先保存研究及其方案吗？</translation></message>
<message><source>Say how many there are…</source><translation>填写实际比例…</translation></message>
<message><source>Scenarios</source><translation>情景分析</translation></message>
<message><source>Schedule</source><translation>建设计划</translation></message>
<message><source>Score</source><translation>得分</translation></message>
<message><source>Score a &amp;plan from a file…</source><translation>评估文件中的方案(&amp;P)…</translation></message>
<message><source>Score a plan from a file</source><translation>评估文件中的方案</translation></message>
<message><source>Scores a spreadsheet's rows as plans are scored, by entropy weights unless you give your own.</source><translation>用方案评分的方法为表格各行评分；不填权重则使用熵权。</translation></message>
<message><source>Searching…</source><translation>正在搜索…</translation></message>
<message><source>Seconds</source><translation>秒</translation></message>
<message><source>Seconds for auto</source><translation>auto 的秒数</translation></message>
<message><source>Seed</source><translation>随机种子</translation></message>
<message><source>Service areas</source><translation>服务区</translation></message>
<message><source>Set “{0}” to {1}, and run again</source><translation>将“{0}”设为 {1} 并重新求解</translation></message>
<message><source>Shares and yearly figures are means over the years.</source><translation>比例和年度数据为各年的平均值。</translation></message>
<message><source>Sheet or layer</source><translation>工作表或图层</translation></message>
<message><source>Show all</source><translation>全图</translation></message>
<message><source>Show every column that the sheet can have</source><translation>显示该表可有的全部列</translation></message>
<message><source>Show me</source><translation>定位</translation></message>
<message><source>Show the &amp;log</source><translation>查看日志(&amp;L)</translation></message>
<message><source>Simulate a plan</source><translation>仿真方案</translation></message>
<message><source>Site {0}</source><translation>站址 {0}</translation></message>
<message><source>Sites gained and lost</source><translation>站址增减</translation></message>
<message><source>Sites keep away from junctions and main roads, and are named by their street. Check each on the ground.</source><translation>站址避开路口和主干道，并以所在街道命名。请逐一实地核实。</translation></message>
<message><source>Sites where we could build</source><translation>可建站的站址</translation></message>
<message><source>Skip the rows that cannot be used</source><translation>跳过无法使用的行</translation></message>
<message><source>Skip these rows</source><translation>跳过这些行</translation></message>
<message><source>Solver</source><translation>求解器</translation></message>
<message><source>Some map tiles could not be fetched. Check the address and the network.</source><translation>部分地图瓦片未能下载。请检查地址和网络。</translation></message>
<message><source>Some rows cannot be used. If you skip them:</source><translation>有些行无法使用。若跳过：</translation></message>
<message><source>Something went wrong inside evplanner ({0}). Your study is unchanged. The Help menu has the log.</source><translation>evplanner 内部出错（{0}）。您的研究数据未受影响。可在“帮助”菜单中查看日志。</translation></message>
<message><source>Spacing</source><translation>间距</translation></message>
<message><source>Spread the demand</source><translation>分摊需求</translation></message>
<message><source>Spreadsheets and maps</source><translation>电子表格和地图</translation></message>
<message><source>Stand-ins ({0})</source><translation>暂定值（{0}）</translation></message>
<message><source>Start</source><translation>开始</translation></message>
<message><source>Start empty</source><translation>从空白开始</translation></message>
<message><source>Start from the figures of</source><translation>初始数据取自</translation></message>
<message><source>Station</source><translation>站点</translation></message>
<message><source>Station {0}</source><translation>站点 {0}</translation></message>
<message><source>Stations</source><translation>站点</translation></message>
<message><source>Stations have been built since that option was found, so its budgets no longer hold.</source><translation>求得该备选方案之后已有站点建成，因此它的预算不再适用。</translation></message>
<message><source>Stations placed anywhere</source><translation>在任意位置建站</translation></message>
<message><source>Stay close to the plan on show</source><translation>贴近当前方案</translation></message>
<message><source>Stop</source><translation>停止</translation></message>
<message><source>Stress test</source><translation>压力测试</translation></message>
<message><source>Substation {0}</source><translation>变电站 {0}</translation></message>
<message><source>Substations</source><translation>变电站</translation></message>
<message><source>Such as a census table, for shapes that have only an id.</source><translation>例如为只有编号的图形关联人口普查表。</translation></message>
<message><source>Targets</source><translation>规划目标</translation></message>
<message><source>Text encoding</source><translation>文本编码</translation></message>
<message><source>That folder holds the files of another plan. Replace them?</source><translation>该文件夹中已有另一方案的文件。要替换吗？</translation></message>
<message><source>The address must start with https:// and hold {0}.</source><translation>地址须以 https:// 开头，并含有 {0}。</translation></message>
<message><source>The best plan so far</source><translation>目前最好的方案</translation></message>
<message><source>The centre of an area is of no use for a walk. This shares each area's demand among points within it.</source><translation>区域中心点无法用来衡量步行距离。此操作把每个区域的需求分摊到区域内的各点。</translation></message>
<message><source>The cheapest is proven within {0} of the best possible.</source><translation>已证明总成本最低者与最优解相差不超过 {0}。</translation></message>
<message><source>The currency will change, and your own figures are not converted: {0}.</source><translation>货币将会改变，而您自己的数值不做换算：{0}。</translation></message>
<message><source>The demand counts cars. What share of them is electric? If all are, enter 1.</source><translation>需求给出的是汽车数量。其中电动汽车占多大比例？如果全是，请输入 1。</translation></message>
<message><source>The demand is a population. How many electric cars does it have?</source><translation>需求给出的是人口。这些人拥有多少电动汽车？</translation></message>
<message><source>The earlier plan</source><translation>原方案</translation></message>
<message><source>The id of the site</source><translation>站址编号</translation></message>
<message><source>The manual</source><translation>使用手册（英文）</translation></message>
<message><source>The nearest miss</source><translation>最接近可行的方案</translation></message>
<message><source>The nearest miss that was found is on the map. It breaks these:</source><translation>地图上是找到的最接近可行的方案。它违反了：</translation></message>
<message><source>The next run may not build here.</source><translation>下次求解不得在此建站。</translation></message>
<message><source>The next run must build here.</source><translation>下次求解必须在此建站。</translation></message>
<message><source>The papers' experiments</source><translation>论文实验</translation></message>
<message><source>The places will appear here.</source><translation>地点将显示在这里。</translation></message>
<message><source>The plan that is selected on the page Results, visit by visit, beside the model's waits.</source><translation>对“结果”页选中的方案逐次到站仿真，并与模型的等候时间对照。</translation></message>
<message><source>The plans are out of date. Press Run first.</source><translation>方案已过期。请先重新求解。</translation></message>
<message><source>The provider learns which area you look at, and nothing of your data. Only the tiles in view are fetched, and they are kept on this computer. The provider's terms of use apply.</source><translation>地图提供方会知道您在查看哪个区域，但不会得到您的任何数据。只下载视野内的瓦片，并缓存在本机。使用须遵守提供方的条款。</translation></message>
<message><source>The report recommends the plan on show, and compares it with the others. The workbook has the same report, and also every plan and the study, which open again here.</source><translation>报告推荐当前显示的方案，并与其他方案比较。工作簿包含同一份报告，以及全部方案和研究数据，可在此再次打开。</translation></message>
<message><source>The rows in bold are the settings that each was found under. All are scored on today's figures.</source><translation>加粗的行是求得各方案时所用的设置。各方案均按当前数据评价。</translation></message>
<message><source>The run's plans are out of date, and are not saved. To keep one, cancel and keep it as an option.</source><translation>求解所得的方案已过期，不会保存。要保留某个方案，请取消，并将其留作备选方案。</translation></message>
<message><source>The same city with rivals, as an operator sees it</source><translation>同一座城市，有竞争对手，从运营商的角度看</translation></message>
<message><source>The scheduler's address</source><translation>调度器地址</translation></message>
<message><source>The sheet Scenarios</source><translation>“情景”表</translation></message>
<message><source>The sheet Scenarios is empty. Fill it, or choose a setting to vary.</source><translation>“情景”表是空的。请填写，或选择一项要变化的设置。</translation></message>
<message><source>The sheet {0}</source><translation>工作表“{0}”</translation></message>
<message><source>The study has changed since the last run, so the results are out of date.</source><translation>上次求解后研究已有改动，结果已过期。</translation></message>
<message><source>The study has changed since these plans were found. The report is on the study as it was.</source><translation>求得这些方案后，研究已有改动。报告依据的是改动前的研究。</translation></message>
<message><source>The study has changed since this report was made.</source><translation>此报告生成后，研究已有改动。</translation></message>
<message><source>The tiles are in</source><translation>瓦片的坐标系</translation></message>
<message><source>The use whose demand is shown, and to which a double-click adds a station.</source><translation>地图显示该场景的需求；双击添加的站点也属于该场景。</translation></message>
<message><source>The whole report</source><translation>完整报告</translation></message>
<message><source>The whole report, with a page for each district</source><translation>完整报告，每区一页</translation></message>
<message><source>There are no plans to test yet. Press Run first.</source><translation>还没有可测试的方案。请先求解。</translation></message>
<message><source>There are no plans yet.</source><translation>还没有方案。</translation></message>
<message><source>These are cars. On the left, say what share of them is electric: 1 if all are.</source><translation>这些是汽车数量。请在左侧填写电动汽车占比：如果全是，请填 1。</translation></message>
<message><source>These are people. On the left, say how many electric cars they have.</source><translation>这是人口数。请在左侧说明他们拥有多少电动汽车。</translation></message>
<message><source>This file holds</source><translation>此文件包含</translation></message>
<message><source>This plan spends and earns nothing new.</source><translation>此方案没有新增支出和收入。</translation></message>
<message><source>This sheet is kept, but not used.</source><translation>此表会保留，但不参与计算。</translation></message>
<message><source>This study has no coordinates.</source><translation>此研究没有坐标。</translation></message>
<message><source>Tick at least one.</source><translation>请至少勾选一项。</translation></message>
<message><source>Time</source><translation>时长</translation></message>
<message><source>Title</source><translation>标题</translation></message>
<message><source>To compare, keep this plan as an option, change a setting such as the budget, and run again.</source><translation>要进行比较，请将此方案留作备选，更改预算等设置，再次求解。</translation></message>
<message><source>To the nearest station</source><translation>去最近的站</translation></message>
<message><source>Try a sample</source><translation>试用示例</translation></message>
<message><source>Trying every free site…</source><translation>正在逐个试算空闲站址…</translation></message>
<message><source>Type the demand, or paste it from Excel.</source><translation>输入需求，或从 Excel 粘贴。</translation></message>
<message><source>Undo the join</source><translation>取消关联</translation></message>
<message><source>Unserved demand</source><translation>未获服务的需求</translation></message>
<message><source>Until it has settled</source><translation>直到稳定</translation></message>
<message><source>Up</source><translation>纵轴</translation></message>
<message><source>Use</source><translation>场景</translation></message>
<message><source>Use my records…</source><translation>使用我的记录…</translation></message>
<message><source>Use this option's settings</source><translation>采用此备选方案的设置</translation></message>
<message><source>Value</source><translation>数值</translation></message>
<message><source>Values</source><translation>取值</translation></message>
<message><source>Vary</source><translation>变化项</translation></message>
<message><source>Vehicles in the study: {0}.</source><translation>研究中的车辆数：{0}。</translation></message>
<message><source>Visits follow the study. Your own records need a column of arrivals, and may have lengths and kWh.</source><translation>到站按研究的设定生成。自己的记录需有到达时间一列，也可带时长和电量。</translation></message>
<message><source>Visits follow {0}.</source><translation>到站按 {0} 生成。</translation></message>
<message><source>WGS 84 (GPS)</source><translation>WGS 84（GPS）</translation></message>
<message><source>Wait</source><translation>等候</translation></message>
<message><source>Wait through the day</source><translation>全天等候</translation></message>
<message><source>Warnings ({0})</source><translation>警告（{0}）</translation></message>
<message><source>We serve {0:.1%} of its visits; {1:.1%} are unserved</source><translation>我们服务其 {0:.1%} 的车次；{1:.1%} 未获服务</translation></message>
<message><source>Weighted sum</source><translation>加权求和</translation></message>
<message><source>Weights</source><translation>权重</translation></message>
<message><source>What are you planning?</source><translation>您要规划什么？</translation></message>
<message><source>What if</source><translation>试算</translation></message>
<message><source>What it costs</source><translation>花多少钱</translation></message>
<message><source>What limits cost</source><translation>限制的代价</translation></message>
<message><source>What the answer hangs on</source><translation>结论取决于什么</translation></message>
<message><source>What the map shows</source><translation>地图显示的内容</translation></message>
<message><source>What to build</source><translation>建设清单</translation></message>
<message><source>Where the plan directs</source><translation>由方案指派</translation></message>
<message><source>Where to build charging and battery-swap stations, how big, and when.</source><translation>充电站和换电站建在哪里、建多大、何时建。</translation></message>
<message><source>Which column counts the vehicles or the people? Choose it, or join a table that has it.</source><translation>哪一列是车辆数或人口？请选择该列，或关联一张含有该列的表。</translation></message>
<message><source>Which column counts the vehicles? Choose it. To join a table, say that this file holds demand.</source><translation>哪一列是车辆数？请选择。如需连接另一张表，请把此文件的内容选为需求。</translation></message>
<message><source>Which site next?</source><translation>下一站建在哪里？</translation></message>
<message><source>Who is left without</source><translation>未覆盖人群</translation></message>
<message><source>Who is planning?</source><translation>谁在规划？</translation></message>
<message><source>Who is served</source><translation>服务效果</translation></message>
<message><source>With none ticked, the file's column use decides. Stations that stand are split by their power.</source><translation>若都不勾选，则以文件中的“场景”列为准。已有站点按功率划分到各场景。</translation></message>
<message><source>With the same seed and the same number of iterations, a run repeats exactly.</source><translation>随机种子和迭代次数相同时，结果完全一致。</translation></message>
<message><source>Work starts in</source><translation>开工年份</translation></message>
<message><source>Writing…</source><translation>正在写入…</translation></message>
<message><source>Wrote {0}.</source><translation>已写入 {0}。</translation></message>
<message><source>XYZ address</source><translation>XYZ 地址</translation></message>
<message><source>Year</source><translation>年份</translation></message>
<message><source>Yes</source><translation>是</translation></message>
<message><source>Your draft</source><translation>您的草案</translation></message>
<message><source>Your draft, which is kept as a plan of your own.</source><translation>您的草案，将保留为自定方案。</translation></message>
<message><source>Your draft, which is not kept yet.</source><translation>您的草案（尚未保留）。</translation></message>
<message><source>Your own plans are out of date, so each is saved as a sheet of stations.</source><translation>您的自拟方案已过期，因此各自保存为一张站点表。</translation></message>
<message><source>Your own weight</source><translation>自定权重</translation></message>
<message><source>Your plans that no longer fit the study are kept under Data: {0}.</source><translation>已不适用于此研究的自拟方案保存在“数据”页：{0}。</translation></message>
<message><source>Your reasons</source><translation>您的理由</translation></message>
<message><source>add a column</source><translation>添加列</translation></message>
<message><source>add a row</source><translation>添加行</translation></message>
<message><source>add a sheet</source><translation>添加工作表</translation></message>
<message><source>add a station</source><translation>添加站点</translation></message>
<message><source>add {0}</source><translation>添加 {0}</translation></message>
<message><source>apply the fit</source><translation>应用拟合结果</translation></message>
<message><source>arrivals</source><translation>到站量</translation></message>
<message><source>best plan</source><translation>最好的方案</translation></message>
<message><source>blank</source><translation>空白</translation></message>
<message><source>can serve</source><translation>服务能力</translation></message>
<message><source>change a header</source><translation>修改表头</translation></message>
<message><source>change a limit</source><translation>更改限制</translation></message>
<message><source>change a setting</source><translation>修改设置</translation></message>
<message><source>clear cells</source><translation>清除单元格</translation></message>
<message><source>delete a column</source><translation>删除列</translation></message>
<message><source>delete rows</source><translation>删除行</translation></message>
<message><source>discard a plan</source><translation>放弃方案</translation></message>
<message><source>drop a site</source><translation>放弃站址</translation></message>
<message><source>edit a cell</source><translation>编辑单元格</translation></message>
<message><source>evplanner ended before your work on {0} was saved. A copy was kept.</source><translation>evplanner 上次退出时，{0} 的工作尚未保存。已留有副本。</translation></message>
<message><source>evplanner {0}. MIT licence. It is built on Qt, under the LGPL, and on other free software, whose licences are installed with it. The Chinese translation was made by a language model.</source><translation>evplanner {0}，MIT 许可。基于 Qt（LGPL 许可）及其他自由软件构建，其许可证随程序一同安装。中文界面由语言模型翻译。</translation></message>
<message><source>keep a plan</source><translation>保留方案</translation></message>
<message><source>keep plans that no longer fit</source><translation>保留不再适用的方案</translation></message>
<message><source>leave the draft</source><translation>离开草案</translation></message>
<message><source>less is better</source><translation>越小越好</translation></message>
<message><source>mark as built</source><translation>标为已建成</translation></message>
<message><source>more is better</source><translation>越大越好</translation></message>
<message><source>move a station</source><translation>移动站点</translation></message>
<message><source>move a station to another year</source><translation>更改站点的建设年份</translation></message>
<message><source>name a plan</source><translation>命名方案</translation></message>
<message><source>no limit</source><translation>不限</translation></message>
<message><source>not used</source><translation>不使用</translation></message>
<message><source>paste</source><translation>粘贴</translation></message>
<message><source>picture</source><translation>图片</translation></message>
<message><source>pin or ban a site</source><translation>设为必建或禁建</translation></message>
<message><source>plan</source><translation>单个方案</translation></message>
<message><source>plans</source><translation>方案</translation></message>
<message><source>proven lower bound</source><translation>已证明的下界</translation></message>
<message><source>remove a station</source><translation>移除站点</translation></message>
<message><source>report</source><translation>报告</translation></message>
<message><source>resize a station</source><translation>调整站点规模</translation></message>
<message><source>resize all stations</source><translation>重定全部规模</translation></message>
<message><source>skip rows</source><translation>跳过行</translation></message>
<message><source>start a plan</source><translation>新建方案</translation></message>
<message><source>study</source><translation>研究</translation></message>
<message><source>use a market's figures</source><translation>使用市场数据</translation></message>
<message><source>use an option's settings</source><translation>采用备选方案的设置</translation></message>
<message><source>visits an hour</source><translation>次/小时</translation></message>
<message><source>x and y</source><translation>x 和 y</translation></message>
<message><source>yours</source><translation>自拟</translation></message>
<message><source>{0:,} of the largest stations, or {1:,} of the smallest, would carry the visits.</source><translation>承载这些到站量，需要 {0:,} 座最大的站，或 {1:,} 座最小的站。</translation></message>
<message><source>{0:,} of {1:,} are listed.</source><translation>列出了 {1:,} 个中的 {0:,} 个。</translation></message>
<message><source>{0:.0%} full at its peak; mean wait {1} min</source><translation>高峰利用率 {0:.0%}；平均等候 {1} 分钟</translation></message>
<message><source>{0} cannot take this study: {1}</source><translation>{0} 不适用于此研究：{1}</translation></message>
<message><source>{0} exists already. To replace it, choose it by its full name.</source><translation>{0} 已存在。若要替换，请用完整文件名选择它。</translation></message>
<message><source>{0} holds a report. To keep it, the study is saved to another file.</source><translation>{0} 含有报告。为保留它，研究将保存到另一个文件。</translation></message>
<message><source>{0} holds no areas and no lines. Choose the file with the boundary.</source><translation>{0} 中没有面或线。请选择含有边界的文件。</translation></message>
<message><source>{0} new, {1} enlarged</source><translation>新建 {0}，扩建 {1}</translation></message>
<message><source>{0} of {1} done</source><translation>已完成 {0}/{1}</translation></message>
<message><source>{0} through the day.</source><translation>{0} 的全天情况。</translation></message>
<message><source>{0} visits a day</source><translation>每天到站 {0} 次</translation></message>
<message><source>{0} was saved by another window or program after you opened it. To keep both, Save will now ask for another name.</source><translation>在您打开 {0} 之后，另一个窗口或程序保存了它。为保留两者，保存时将请您另取一个名称。</translation></message>
<message><source>{0}, the fullest station, through the day.</source><translation>最繁忙的站点 {0} 的全天情况。</translation></message>
<message><source>{0}: {1}</source><translation>{0}：{1}</translation></message>
</context><context><name>Core</name><message><source> (change)</source><translation>（变化）</translation></message>
<message><source>'{0}' does not name one category. They are {1}.</source><translation>“{0}”没有唯一对应的类别。类别有 {1}。</translation></message>
<message><source>'{0}' is also in row {1}. Keep one.</source><translation>“{0}”也出现在第 {1} 行。请只保留一个。</translation></message>
<message><source>'{0}' is also in {1}, so its count from the other table would be taken twice. Keep one row for each id.</source><translation>“{0}”也出现在 {1}，另一张表中的数量会被重复计入。请为每个编号只留一行。</translation></message>
<message><source>'{0}' is also in {1}, so the join cannot tell which row is meant. Keep one row for each id, with a filter; or choose the column whose figures add up; or count the rows, if each is one vehicle.</source><translation>“{0}”也出现在 {1}，连接时无法判断指的是哪一行。请用筛选为每个编号只保留一行；或选择数值可相加的列；若每行是一辆车，也可按行计数。</translation></message>
<message><source>'{0}' is also in {1}. Keep one.</source><translation>“{0}”在 {1} 也有。请只保留一个。</translation></message>
<message><source>'{0}' is no free site. Enter the id of a site that has no station.</source><translation>“{0}”不是空闲的站址。请输入尚未建站的站址编号。</translation></message>
<message><source>'{0}' is no place. Enter two coordinates.</source><translation>“{0}”不是位置。请输入两个坐标。</translation></message>
<message><source>'{0}' is not a site, so it needs a place. Give its {1}.</source><translation>“{0}”不是站址，因此需要位置。请给出其 {1:t}。</translation></message>
<message><source>'{0}' is not {1}.{2}</source><translation>“{0}”不是{1:t}。{2:t}</translation></message>
<message><source>'{0}' or '{1}'</source><translation>“{0}”或“{1}”</translation></message>
<message><source>(row {0})</source><translation>（第 {0} 行）</translation></message>
<message><source>,</source><translation>、</translation></message>
<message><source>0.08 is 8%.</source><translation>0.08 即 8%。</translation></message>
<message><source>1 is best. Scoring shows each step.</source><translation>1 为最好。“评分过程”表列出每一步。</translation></message>
<message><source>1 mile</source><translation>1 英里</translation></message>
<message><source>1 more {0} breaks it too.</source><translation>另有 1 处（{0:t}）也违反此约束。</translation></message>
<message><source>1. Scale each objective: z = (value − worst) / (best − worst). Where all plans are alike, z is 1.</source><translation>1. 将各目标归一化：z = (数值 − 最差) / (最好 − 最差)。各方案都相同时，z 取 1。</translation></message>
<message><source>141 million rapid sessions (Paren, 2025) over 4.5 million battery cars (AFDC, 2024). The fleet has grown since, so this is high</source><translation>1.41 亿次快充（Paren，2025）除以 450 万辆纯电动车（AFDC，2024）。此后保有量已增长，故此值偏高</translation></message>
<message><source>2. Take each plan's share p = z / Σz. With n plans, the entropy is e = Σ(−p ln p) / ln n. The weights w are in proportion to 1 − e.</source><translation>2. 求各方案的比重 p = z / Σz。有 n 个方案时，熵 e = Σ(−p ln p) / ln n。权重 w 与 1 − e 成正比。</translation></message>
<message><source>2. The weights w are your own, scaled to add up to 1.</source><translation>2. 权重 w 由您自定，已缩放至总和为 1。</translation></message>
<message><source>22 kWh in 42 minutes: US Department of Energy, paid rapid sessions, 2023</source><translation>42 分钟充 22 kWh：美国能源部，付费快充记录，2023</translation></message>
<message><source>25 a visit in the China Charging Alliance's white paper, 2022, less an assumed 13% VAT. Large cities pay up to twice as much</source><translation>中国充电联盟白皮书（2022）中每次 25 元，扣除假设的 13% 增值税。大城市可达两倍</translation></message>
<message><source>3. The distance from the best is d⁺ = √Σ(w (1 − z))², and from the worst d⁻ = √Σ(w (z − least z))². The score is d⁻ / (d⁺ + d⁻). Ties go to the lower total cost.</source><translation>3. 与最好值的距离 d⁺ = √Σ(w (1 − z))²，与最差值的距离 d⁻ = √Σ(w (z − 最小 z))²。得分为 d⁻ / (d⁺ + d⁻)。得分相同时，总成本低者在前。</translation></message>
<message><source>3. The score is Σ w z. Ties go to the lower total cost.</source><translation>3. 得分为 Σ w z。得分相同时，总成本低者在前。</translation></message>
<message><source>95% wait up to</source><translation>95% 的等候不超过</translation></message>
<message><source>;</source><translation>；</translation></message>
<message><source>A PDF needs a font, and this computer has none. On Debian, install fonts-liberation.</source><translation>生成 PDF 需要字体，而此电脑没有。在 Debian 上请安装 fonts-liberation。</translation></message>
<message><source>A budget higher by {0} {1}</source><translation>预算增加 {0} {1}</translation></message>
<message><source>A charger is free for {0} of their visits.</source><translation>其中 {0} 的充电需求能找到空闲桩。</translation></message>
<message><source>A charger of level {0}</source><translation>等级 {0} 的充电桩</translation></message>
<message><source>A charger's power</source><translation>充电桩功率</translation></message>
<message><source>A charger's price</source><translation>充电桩单价</translation></message>
<message><source>A city of this size has other operators, and this study has none, so its earnings are too high.</source><translation>这种规模的城市都有其他运营商，而本研究中没有，因此收益偏高。</translation></message>
<message><source>A column is named twice. Give each once, under --min or --max.</source><translation>有一列被指定了两次。每列请只在 --min 或 --max 下给出一次。</translation></message>
<message><source>A column of Demand and a value in it, as in: district = North. Blank is everywhere.</source><translation>“需求”表的一列及其取值，例如：district = 北区。留空为全部范围。</translation></message>
<message><source>A day brings more than can be served at {0}, so the wait grows with every day simulated.</source><translation>{0:t}每天的到站量超过服务能力，等候时间随仿真天数不断增长。</translation></message>
<message><source>A drifting swarm that moves stations: Liu's baseline.</source><translation>移动站点的随机漂移粒子群：Liu 的基准方法。</translation></message>
<message><source>A driver turned away costs this many times the trip.</source><translation>每流失一位司机，计其行程成本的这么多倍。</translation></message>
<message><source>A figure of {0} in place of {1}</source><translation>把 {1} 改为 {0}</translation></message>
<message><source>A figure weighs more where the plans differ more on it (the entropy method).</source><translation>各方案在某项指标上差异越大，该指标权重越高（熵权法）。</translation></message>
<message><source>A level with no chargers has no queue, and is left out.</source><translation>没有充电桩的等级不排队，不参与仿真。</translation></message>
<message><source>A load factor of {0:.0%} is far above the trade's 10% to 16%.</source><translation>{0} 的负荷率远高于行业的 10% 至 16%。</translation></message>
<message><source>A matrix of distances cannot be joined to other distances. Replace those that the study has.</source><translation>距离矩阵不能与其他距离合并。请替换研究中已有的。</translation></message>
<message><source>A name from Chargers or Levels. Chargers that stand already stay.</source><translation>“充电桩”或“站点等级”表中的名称。已有的充电桩保留。</translation></message>
<message><source>A name from Levels.</source><translation>“等级”表中的名称。</translation></message>
<message><source>A name from Uses. Blank is all.</source><translation>“充电场景”表中的名称。留空为全部。</translation></message>
<message><source>A name from Uses. Blank is the first.</source><translation>“充电场景”表中的名称。留空为第一个。</translation></message>
<message><source>A name from Uses. Blank rows serve every use that has none of its own.</source><translation>“充电场景”表中的名称。留空的行适用于没有自己时段分布的所有场景。</translation></message>
<message><source>A particle swarm with an archive: Wang's MPSO.</source><translation>带存档的粒子群：Wang 的 MPSO。</translation></message>
<message><source>A payback of {0:#.2g} years is too good to be true: operators report three to ten.</source><translation>{0} 年的回收期好得不可信：运营商报告的是三到十年。</translation></message>
<message><source>A plain genetic algorithm: Zhang's baseline.</source><translation>普通遗传算法：Zhang 的基准方法。</translation></message>
<message><source>A plan of your own no longer fits the study, and is kept on the sheet '{0}'. {1}</source><translation>您的一个自拟方案已不适用于此研究，现保存在工作表“{0}”中。{1:t}</translation></message>
<message><source>A plan of your own: a row a station, with a level or a column for each charger name.</source><translation>您的自拟方案：每站一行，给出等级，或每种充电桩一列。</translation></message>
<message><source>A queue carries over, as real ones do, or each hour is steady, as in the papers.</source><translation>像实际那样让队列跨小时延续，或像论文那样每小时按稳态计算。</translation></message>
<message><source>A required site must be built; an existing station stays open and may grow; a rival is another operator's.</source><translation>必建站址一定要建；已有站点保持运营，可以扩建；竞争对手是其他运营商的站。</translation></message>
<message><source>A rival that is missing from Sites looks like less demand.</source><translation>站址表中遗漏的竞争对手会表现为需求偏少。</translation></message>
<message><source>A run can stay close to a plan only on listed sites. Set placement to sites.</source><translation>只有在候选站址上选址时，才能贴近原方案。请把选址方式设为“候选站址”。</translation></message>
<message><source>A scenario cannot change '{0}'.{1}</source><translation>情景不能更改“{0}”。{1:t}</translation></message>
<message><source>A search that is free to choose any site may find a better plan.</source><translation>可任选站址的搜索也许能找到更好的方案。</translation></message>
<message><source>A setting's name, one use's such as kerb.share, or one of {0}.</source><translation>设置的名称、某个场景的设置（如 kerb.share），或以下之一：{0}。</translation></message>
<message><source>A site gets less passing trade if the demand in its reach is under this share of the median site's.</source><translation>若站址可达范围内的需求低于中位站址的这一比例，其过路客流随之减少。</translation></message>
<message><source>A socket is free for {0} of their visits.</source><translation>其中 {0} 的充电需求有空闲插座。</translation></message>
<message><source>A solver that takes one objective seeks no front, so its hypervolume and IGD say little.</source><translation>单目标求解器并不寻求前沿，其超体积和 IGD 参考意义不大。</translation></message>
<message><source>A stand-in is a figure that nobody has yet confirmed for this place.</source><translation>暂定值是尚未针对本地核实的数据。</translation></message>
<message><source>A station placed anywhere counts for the site nearest to it.</source><translation>位于任意位置的站点计入离它最近的站址。</translation></message>
<message><source>A swap driver who charges costs this many times the time at the station.</source><translation>换电司机改为充电时，计其在站时间成本的这么多倍。</translation></message>
<message><source>A trip up to this long counts as covered.</source><translation>不超过此距离的行程算作被覆盖。</translation></message>
<message><source>A visit leaves {0} after its electricity and fees.</source><translation>扣除电费和分成后，每次到站可得 {0}。</translation></message>
<message><source>A visit now takes {0} kWh, as in the log, and not {1}.</source><translation>每次充电量现按记录取 {0} kWh，而不是 {1}。</translation></message>
<message><source>A {0} of {1} in place of {2}</source><translation>{0:t}由 {2} 改为 {1}</translation></message>
<message><source>About {0} households are left without, above all in {1}.</source><translation>约 {0} 户仍未覆盖，主要在 {1}。</translation></message>
<message><source>About {0} households are left without.</source><translation>约 {0} 户仍未覆盖。</translation></message>
<message><source>Add a column headed {0}, the charger's name, for that count.</source><translation>请添加一列，以充电桩名称 {0} 为表头，填写数量。</translation></message>
<message><source>Add a row to Chargers with {0} under use, or remove this row.</source><translation>请在“充电桩”表中添加场景为 {0} 的一行，或删除此行。</translation></message>
<message><source>Add it there, or enter {0}.</source><translation>请在该表中添加，或填写 {0}。</translation></message>
<message><source>Add rows to Sites with {0} under use, or remove this row.</source><translation>请在“站址”表中添加场景为 {0} 的行，或删除此行。</translation></message>
<message><source>Add the sheet Years</source><translation>请添加“规划年份”表</translation></message>
<message><source>Add their stations to Sites, with the status rival.</source><translation>请把他们的站加入“候选站址”表，状态设为“竞争对手”。</translation></message>
<message><source>Add them, or clear the limit.</source><translation>请添加坐标，或清除该约束。</translation></message>
<message><source>Added as they stand: the existing {0}.</source><translation>已按现状加入已有的{0:t}。</translation></message>
<message><source>Address</source><translation>地址</translation></message>
<message><source>After</source><translation>之后</translation></message>
<message><source>After running costs, the plan brings in {0} a year.</source><translation>扣除运营成本后，方案每年带来 {0}。</translation></message>
<message><source>After running costs, the plan loses {0} a year.</source><translation>扣除运营成本后，方案每年亏损 {0}。</translation></message>
<message><source>Against building nothing. Building is paid for at the start of a year, and margin and running cost count at its end. The present values add up to the net present value. Payback ends when the balance is above 0 for good.</source><translation>相对于不建站。建设费用在年初支付，毛利和运营成本计在年末。各年现值之和即净现值。回收期算到累计额不再为负为止。</translation></message>
<message><source>All are scored on the figures of this report, so that they can be compared.</source><translation>各方案均按本报告的数据评价，以便比较。</translation></message>
<message><source>All cars</source><translation>汽车总数</translation></message>
<message><source>All demand can grow by {0:.1%} before its station {1} is overloaded.</source><translation>全部需求增长 {0} 后，其站点 {1} 才会过载。</translation></message>
<message><source>All of it so far, without the residual value.</source><translation>截至当年的合计，不含残值。</translation></message>
<message><source>All that building here costs, before grants.</source><translation>在此建设的全部支出，未扣补贴。</translation></message>
<message><source>All that its vehicles make.</source><translation>该区车辆的全部车次。</translation></message>
<message><source>Along each objective.</source><translation>沿每个目标的划分数。</translation></message>
<message><source>Among rivals, the objective is profit. A council may rather choose coverage.</source><translation>有竞争对手，目标为利润。地方政府也可选择覆盖率。</translation></message>
<message><source>Amount</source><translation>金额</translation></message>
<message><source>An hour that is not listed has no arrivals.</source><translation>未列出的小时没有车辆到站。</translation></message>
<message><source>An id from Demand.</source><translation>“需求”表中的编号。</translation></message>
<message><source>An id from Nodes.</source><translation>“路口”表中的编号。</translation></message>
<message><source>An id from Sites, or any name for a station placed anywhere.</source><translation>“候选站址”表中的编号；任意选址时可以是任何名称。</translation></message>
<message><source>An id from Sites.</source><translation>“候选站址”表中的编号。</translation></message>
<message><source>An id from Substations. Blank is the nearest.</source><translation>“变电站”表中的编号。留空则取最近的一座。</translation></message>
<message><source>An iteration is a different amount of work for each solver: look at the times too.</source><translation>各求解器一次迭代的工作量不同，请同时参看用时。</translation></message>
<message><source>Ant lions</source><translation>蚁狮数</translation></message>
<message><source>Ant lions with an archive: Wang's MOALO.</source><translation>带存档的蚁狮算法：Wang 的 MOALO。</translation></message>
<message><source>Ants</source><translation>蚂蚁数</translation></message>
<message><source>Any text, different in each row.</source><translation>任意文本，各行不同。</translation></message>
<message><source>Any text, different in each row. With no such column, rows are numbered.</source><translation>任意文本，各行不同。没有此列则按行编号。</translation></message>
<message><source>Appeal</source><translation>吸引力</translation></message>
<message><source>Archive</source><translation>存档规模</translation></message>
<message><source>Areas that hold no point keep their one place: {0:,} ({1}).</source><translation>不含任何点的区域保留其原位置：{0}（{1}）。</translation></message>
<message><source>Arrivals</source><translation>到站量</translation></message>
<message><source>Arrivals by hour</source><translation>各小时到站分布</translation></message>
<message><source>Arrivals, those turned away included.</source><translation>到站车次，含流失的。</translation></message>
<message><source>As if all were built in that year.</source><translation>按全部在当年建成计算。</translation></message>
<message><source>As in Sites, where the point is a candidate site.</source><translation>同站址表，用于作为候选站址的需求点。</translation></message>
<message><source>As it is</source><translation>现状</translation></message>
<message><source>Assignment</source><translation>分配方式</translation></message>
<message><source>Assignments lists the first {0} plans only: a sheet holds no more rows.</source><translation>“分配”表只列出前 {0} 个方案：工作表容纳不下更多行。</translation></message>
<message><source>Assumed</source><translation>假设值</translation></message>
<message><source>Assumption</source><translation>假设</translation></message>
<message><source>Assumptions and sources</source><translation>假设与来源</translation></message>
<message><source>At 1, twice the power draws twice the visits. At 0, size does not matter.</source><translation>为 1 时，功率加倍则引力加倍；为 0 时，规模不起作用。</translation></message>
<message><source>At a new station.</source><translation>用于新建站点。</translation></message>
<message><source>At an existing station, on a mean day. For the fit to your stations.</source><translation>已有站点的日均值，用于按我的站点拟合。</translation></message>
<message><source>At an existing station, sizes and visits include what stands there.</source><translation>已有站的规模和车次包含现有部分。</translation></message>
<message><source>At any station, in its worst hour.</source><translation>任一站点最差的一小时。</translation></message>
<message><source>At any station, over the day.</source><translation>任一站点的全天平均值。</translation></message>
<message><source>At any station.</source><translation>用于任一站点。</translation></message>
<message><source>At each new station.</source><translation>每座新站。</translation></message>
<message><source>At first</source><translation>初始规模</translation></message>
<message><source>At least</source><translation>至少</translation></message>
<message><source>At least one station is overloaded.</source><translation>至少有一座站超负荷。</translation></message>
<message><source>At most</source><translation>至多</translation></message>
<message><source>At sockets nobody queues: people take any that is free and in reach.</source><translation>慢充桩不排队：人们使用可达范围内任一空闲的桩。</translation></message>
<message><source>At sockets we count only the visits that no rival could serve, which is the least that we would get.</source><translation>对慢充桩，只计竞争对手无法服务的需求，这是我方所得的下限。</translation></message>
<message><source>At sockets, only the level of demand is fitted, and no range is narrowed.</source><translation>对于插座，只拟合需求水平，不缩小任何范围。</translation></message>
<message><source>At sockets, only the visits that no rival could serve.</source><translation>对慢充桩，只计竞争对手无法服务的需求。</translation></message>
<message><source>At the end of this report, each district has a page with its map and its list.</source><translation>本报告末尾为每个区各设一页，含地图和清单。</translation></message>
<message><source>At {0}, the study as it is misses by {1:.0%} of what they sold.</source><translation>在{0}，当前研究与实际销量的偏差为 {1}。</translation></message>
<message><source>Average trip</source><translation>平均行程</translation></message>
<message><source>Average wait</source><translation>平均等候</translation></message>
<message><source>Balance</source><translation>累计</translation></message>
<message><source>Balance at the end of each year ({0})</source><translation>各年末累计结余（{0}）</translation></message>
<message><source>Battery size</source><translation>电池容量</translation></message>
<message><source>Battery swap is not modelled under choice. Clear swap_vehicles, or set assignment to nearest.</source><translation>自选方式下不支持换电。请清空换电车辆数，或把分配方式设为“就近”。</translation></message>
<message><source>Battery swap is not modelled under choice. Remove this level, or set assignment to nearest.</source><translation>自选方式下不支持换电。请删除此等级，或把分配方式设为“就近”。</translation></message>
<message><source>Bays</source><translation>车位数</translation></message>
<message><source>Before</source><translation>之前</translation></message>
<message><source>Best</source><translation>最好</translation></message>
<message><source>Best for: {0}</source><translation>{0}最优</translation></message>
<message><source>Best of all</source><translation>各方案中最好</translation></message>
<message><source>Better</source><translation>较优者</translation></message>
<message><source>Beyond the earlier budgets, the investment is {0}</source><translation>超出此前预算的投资为 {0}</translation></message>
<message><source>Billed share</source><translation>计费功率比例</translation></message>
<message><source>Blank is km × congestion / speed.</source><translation>留空则为里程 × 拥堵系数 / 车速。</translation></message>
<message><source>Blank is that of the nearest demand point.</source><translation>留空则取最近需求点所在的区。</translation></message>
<message><source>Blank is the default, which turns a limit off.</source><translation>留空为默认值，即关闭该约束。</translation></message>
<message><source>Blank is the default.</source><translation>留空为默认值。</translation></message>
<message><source>Blank is the straight line between the nodes.</source><translation>留空则为两路口间的直线距离。</translation></message>
<message><source>Blank takes the setting.</source><translation>留空则用同名设置。</translation></message>
<message><source>Both coordinates in one cell.</source><translation>两个坐标在同一单元格。</translation></message>
<message><source>Both in one cell, or as WKT.</source><translation>两者在同一单元格，或为 WKT。</translation></message>
<message><source>Both in one cell.</source><translation>两者在同一单元格。</translation></message>
<message><source>Both must be open.</source><translation>两者都必须开放。</translation></message>
<message><source>Break-even</source><translation>盈亏平衡点</translation></message>
<message><source>Broken limits</source><translation>违反的约束</translation></message>
<message><source>Budget</source><translation>预算</translation></message>
<message><source>Budget and cash flow</source><translation>预算与现金流</translation></message>
<message><source>Budget left over so far</source><translation>累计剩余预算</translation></message>
<message><source>Build nothing new.</source><translation>不新建任何站点。</translation></message>
<message><source>Build schedule</source><translation>分期建设计划</translation></message>
<message><source>Build {0} and enlarge {1}, for {2}.</source><translation>建设 {0}，扩建 {1}，费用为 {2}。</translation></message>
<message><source>Build {0}, for {1}.</source><translation>建设 {0}，费用为 {1}。</translation></message>
<message><source>Building includes buying worn-out equipment again.</source><translation>建设支出包含设备到期后的更新。</translation></message>
<message><source>Building, less grants</source><translation>建设支出（扣除补贴）</translation></message>
<message><source>Built in</source><translation>建设年份</translation></message>
<message><source>By a driver who finds no charger.</source><translation>指找不到充电桩的司机。</translation></message>
<message><source>By a fit that did not see this station.</source><translation>由未使用该站的拟合得出。</translation></message>
<message><source>By district</source><translation>分区情况</translation></message>
<message><source>By its present rank.</source><translation>按其当前排名。</translation></message>
<message><source>By station</source><translation>各站</translation></message>
<message><source>By {0}, these runs show no difference that luck could not explain.</source><translation>就{0:t}而言，这些运行没有显示出偶然性之外的差别。</translation></message>
<message><source>By {0}, {1}.</source><translation>就{0:t}而言，{1:t}。</translation></message>
<message><source>By {0}: {1}</source><translation>到 {0} 年：{1:t}</translation></message>
<message><source>Cable</source><translation>电缆</translation></message>
<message><source>Cables to substations</source><translation>至变电站的电缆</translation></message>
<message><source>Candidate sites</source><translation>Candidate 个站址</translation></message>
<message><source>Capacity</source><translation>容量</translation></message>
<message><source>Capped before the search had settled: {0}. Uncapped, it may find better plans.</source><translation>搜索尚未稳定即被截断：{0:t}。若不设上限，可能找到更好的方案。</translation></message>
<message><source>Capped means that its time ran out before it had settled.</source><translation>“已截断”表示搜索尚未稳定，时间就已用完。</translation></message>
<message><source>Carried over</source><translation>结转</translation></message>
<message><source>Cars for each socket</source><translation>车桩比</translation></message>
<message><source>Cars per person</source><translation>人均汽车数</translation></message>
<message><source>Cars stay longer at {0} than its charge points allow, so check their number. mean_kw stays for {1}.</source><translation>车辆在{0}的停留时间超出了其充电枪所能容纳的时间，请核对充电枪数量。{1} 的 mean_kw 保持不变。</translation></message>
<message><source>Case</source><translation>情形</translation></message>
<message><source>Cash flow</source><translation>现金流</translation></message>
<message><source>Cash flow by year</source><translation>逐年现金流量</translation></message>
<message><source>Change</source><translation>变化</translation></message>
<message><source>Change is from building nothing.</source><translation>“变化”是与不新建相比。</translation></message>
<message><source>Chaos</source><translation>混沌参数</translation></message>
<message><source>Charge on arrival</source><translation>到站电量</translation></message>
<message><source>Charge on leaving</source><translation>离站电量</translation></message>
<message><source>Charge or swap.</source><translation>充电或换电。</translation></message>
<message><source>Charge points</source><translation>充电枪数</translation></message>
<message><source>Charge points by type</source><translation>各类充电桩数量</translation></message>
<message><source>Charger</source><translation>充电桩</translation></message>
<message><source>Charger {0}</source><translation>充电桩 {0}</translation></message>
<message><source>Charger {0} draws more visits than {1} by its rating of {2} kW, and delivers no more: {3} kW. Plans will favour it for that alone. Check mean_kw, or lower size_weight.</source><translation>充电桩 {0} 凭 {2} kW 的额定功率比 {1} 吸引更多车次，实际功率却不更高：{3} kW。方案会仅因此而偏向它。请检查平均功率，或调低规模权重。</translation></message>
<message><source>Charger {0} has a visits_per_charger, but it is of no use with sockets. Give its use a visits_per_charger in Uses, or clear this cell.</source><translation>充电桩 {0} 填了每桩日服务次数，但它不属于慢充场景。请在“充电场景”表中为其场景填写每桩日服务次数，或清空此单元格。</translation></message>
<message><source>Charger {0} has {1} kW, and counts as a socket of {2}. If it is of another use, name that under use in Chargers.</source><translation>充电桩 {0} 为 {1} kW，却被算作 {2} 的慢充桩。若它属于其他场景，请在“充电桩”表的“场景”列中注明。</translation></message>
<message><source>Charger {0} is at its max of {1} at {2}. A higher max may give a better plan.</source><translation>在{2:t}，充电桩 {0} 已达上限 {1}。提高上限可能得到更好的方案。</translation></message>
<message><source>Charger {0} now has a mean_kw of {1}, over the time that cars hold it.</source><translation>按车辆占用时间计，充电桩 {0} 的 mean_kw 现为 {1}。</translation></message>
<message><source>Charger {0}: number at a station</source><translation>充电桩 {0}：每站数量</translation></message>
<message><source>Charger {0}: power</source><translation>充电桩 {0}：功率</translation></message>
<message><source>Charger {0}: power that cars take</source><translation>充电桩 {0}：车辆实际取用功率</translation></message>
<message><source>Charger {0}: price</source><translation>充电桩 {0}：单价</translation></message>
<message><source>Charger {0}: what it counts for with drivers</source><translation>充电桩 {0}：对司机的引力功率</translation></message>
<message><source>Chargers</source><translation>充电桩数</translation></message>
<message><source>Chargers and equipment</source><translation>充电桩及设备</translation></message>
<message><source>Charges for power</source><translation>需量电费</translation></message>
<message><source>Charging elsewhere</source><translation>在别处充电</translation></message>
<message><source>Charging plan: {0}</source><translation>充电设施规划：{0}</translation></message>
<message><source>Charging time</source><translation>充电时长</translation></message>
<message><source>Charging time cost</source><translation>充电时间成本</translation></message>
<message><source>Check that no place is listed twice.</source><translation>请检查是否有地点被列了两次。</translation></message>
<message><source>Check the demand.</source><translation>请检查需求。</translation></message>
<message><source>Check the path, or name a sample: {0}.</source><translation>请检查路径。示例有：{0}。</translation></message>
<message><source>Checking</source><translation>正在检查</translation></message>
<message><source>Chen's genetic algorithm, which keeps variety.</source><translation>Chen 的遗传算法，能保持多样性。</translation></message>
<message><source>Chen, {0} points</source><translation>Chen，{0} 个点</translation></message>
<message><source>China</source><translation>中国</translation></message>
<message><source>China Briefing, industrial power, 2024: USD 0.088, at an assumed 7.2 CNY</source><translation>China Briefing 工业电价，2024：0.088 美元，假设汇率为 7.2 元</translation></message>
<message><source>China Charging Alliance and NaaS, white paper on charging behaviour, 2022</source><translation>中国充电联盟与能链智电，充电行为白皮书，2022</translation></message>
<message><source>Chinese (GBK)</source><translation>中文（GBK）</translation></message>
<message><source>Choice</source><translation>自选</translation></message>
<message><source>Choose from {0}.</source><translation>请从 {0} 中选择。</translation></message>
<message><source>Choose {0}.</source><translation>请选择 {0}。</translation></message>
<message><source>Chosen in {0}: {1}.</source><translation>在{0:t}中都入选：{1:t}。</translation></message>
<message><source>Clear this cell. A place with both kinds needs a second row of Sites, with the use {0}.</source><translation>请清空此单元格。同时有两种充电的地点需要在“站址”表中另起一行，场景填 {0}。</translation></message>
<message><source>Close any program that holds it, or make a copy.</source><translation>请关闭占用它的程序，或复制一份。</translation></message>
<message><source>Close by is within {0}.</source><translation>“附近”指 {0}以内。</translation></message>
<message><source>Close it if it is open in Excel, or choose another place.</source><translation>若它在 Excel 中打开，请先关闭；或另选位置。</translation></message>
<message><source>Close it if it is open in a viewer, or choose another place.</source><translation>若它在阅读器中打开，请先关闭；或另选位置。</translation></message>
<message><source>Compiling the solver for this computer. This happens once, and takes up to about half a minute.</source><translation>正在为本机编译求解器。这只需进行一次，最多约需半分钟。</translation></message>
<message><source>Congestion</source><translation>拥堵系数</translation></message>
<message><source>Convergence</source><translation>收敛</translation></message>
<message><source>Coordinate system</source><translation>坐标系</translation></message>
<message><source>Cores</source><translation>核心数</translation></message>
<message><source>Correct it, or add it there.</source><translation>请改正，或在该表中添加。</translation></message>
<message><source>Cost</source><translation>造价</translation></message>
<message><source>Cost factor</source><translation>成本系数</translation></message>
<message><source>Cost if it holds</source><translation>满足约束时的成本</translation></message>
<message><source>Cost is before grants.</source><translation>造价未扣除补贴。</translation></message>
<message><source>Cost of building</source><translation>建设费用</translation></message>
<message><source>Cost of driving</source><translation>行驶成本</translation></message>
<message><source>Cost of the stations</source><translation>站点成本</translation></message>
<message><source>Cost to drivers</source><translation>司机成本</translation></message>
<message><source>Cost to us and drivers</source><translation>我方与司机总成本</translation></message>
<message><source>Count charging time</source><translation>计入充电时间</translation></message>
<message><source>Count fees</source><translation>计入充电费</translation></message>
<message><source>Course</source><translation>线形</translation></message>
<message><source>Cover radius</source><translation>覆盖半径</translation></message>
<message><source>Coverage</source><translation>覆盖率</translation></message>
<message><source>Coverage is the share of the visits that have a socket close by, whether or not it is free.</source><translation>覆盖率是附近有慢充桩的充电需求所占比例，不论该桩是否空闲。</translation></message>
<message><source>Coverage target</source><translation>覆盖率目标</translation></message>
<message><source>Credits</source><translation>数据署名</translation></message>
<message><source>Crossover index</source><translation>交叉指数</translation></message>
<message><source>Crossover rate</source><translation>交叉率</translation></message>
<message><source>Crowding cost</source><translation>规模附加成本</translation></message>
<message><source>Currency</source><translation>货币</translation></message>
<message><source>Curve</source><translation>曲线</translation></message>
<message><source>Data: {0}.</source><translation>数据来源：{0}。</translation></message>
<message><source>Days of operation.</source><translation>每年运营的天数。</translation></message>
<message><source>Days per year</source><translation>年运营天数</translation></message>
<message><source>Days simulated: {0:,}, with {1:,.0f} visits.</source><translation>仿真天数：{0}，共到站 {1} 次。</translation></message>
<message><source>Days that the log seems to lack are not counted: {0:,}.</source><translation>未计入记录中似乎缺失的天数：{0} 天。</translation></message>
<message><source>Days that the log seems to lack are not counted: {0}.</source><translation>未计入记录中似乎缺失的天数：{0} 天。</translation></message>
<message><source>Delivered in the visit.</source><translation>该车次充入的电量。</translation></message>
<message><source>Demand</source><translation>需求</translation></message>
<message><source>Demand at {0} is {1} visits a day; capacity within {2}, at {3}, is {4}.</source><translation>{0:t} 的需求为每天 {1} 车次；{2:t}之内的{3:t} 容量只有 {4}。</translation></message>
<message><source>Demand charge</source><translation>需量电费</translation></message>
<message><source>Demand counts {0}, and not electric vehicles. Enter {1} in Settings.</source><translation>“需求”表给出的是{0:t}，而不是电动汽车。请在“设置”中输入{1:t}。</translation></message>
<message><source>Demand factor</source><translation>需求系数</translation></message>
<message><source>Demand from traffic needs the sheets Nodes and Roads, with a column flow in Roads.</source><translation>由车流量生成需求，需要“路口”表和带“车流量”列的“道路”表。</translation></message>
<message><source>Demand has no column '{0}'.{1}</source><translation>“需求”表没有“{0}”列。{1:t}</translation></message>
<message><source>Demand has no field '{0}'.{1} It has {2}.</source><translation>“需求”表没有“{0}”字段。{1}它有 {2}。</translation></message>
<message><source>Demand point</source><translation>需求点</translation></message>
<message><source>Demand points</source><translation>需求点</translation></message>
<message><source>Demand points as sites</source><translation>需求点作为站址</translation></message>
<message><source>Demand points that send visits here.</source><translation>有车次来此的需求点。</translation></message>
<message><source>Demand points with new figures</source><translation>有新数据的需求点</translation></message>
<message><source>Demand stays as it is for the stations' whole life.</source><translation>需求在站点整个使用年限内保持不变。</translation></message>
<message><source>Demand, prices and rivals stay as they are for the stations' whole life.</source><translation>假定需求、价格和竞争对手在站点的整个使用期内不变。</translation></message>
<message><source>Demand: '{0}' is read as the electric vehicles, and '{1}' is not used. If that is the right one, give it the header vehicles.</source><translation>需求：“{0}”被读作电动汽车数，而“{1}”未被使用。若后者才对，请将其表头改为“车辆数”。</translation></message>
<message><source>Demand: by the header '{0}', the coordinates are {1}.</source><translation>需求：根据表头“{0}”，坐标系为 {1}。</translation></message>
<message><source>Demand: district is blank for {0}, which no district counts.</source><translation>需求：{0:t}未填行政区，不计入任何区。</translation></message>
<message><source>Demand: its {0:,} rows repeat only {1:,} places, and all of them are added up.</source><translation>需求：{0} 行数据只对应 {1} 个地点，且已全部相加。</translation></message>
<message><source>Demand: kept for targets, groups and weights: {0}.</source><translation>需求：留作目标、分组和权重之用：{0}。</translation></message>
<message><source>Demand: places that the study has already now count both rows: {0:,}.</source><translation>需求：研究中已有的地点现在两行都计入：{0}。</translation></message>
<message><source>Demand: the column '{0}' is not used, since Years does not list that year.</source><translation>需求：“规划年份”表未列出该年份，因此未使用“{0}”列。</translation></message>
<message><source>Demand: the column '{0}' is not used. If it is {1}, give it that header.</source><translation>需求：“{0}”列未被使用。若它是{1:t}，请相应修改表头。</translation></message>
<message><source>Demand: the header '{0}' says {1}, but the setting {2} is followed.</source><translation>需求：表头“{0}”写的是 {1}，但以设置 {2} 为准。</translation></message>
<message><source>Demand: {0} has no row for {1}, so nothing changes there.</source><translation>需求：{0} 中没有{1:t}的行，因此那里不变。</translation></message>
<message><source>Design</source><translation>配置</translation></message>
<message><source>Designs</source><translation>配置</translation></message>
<message><source>Detour</source><translation>绕行系数</translation></message>
<message><source>Did you mean {0}?</source><translation>您是指 {0} 吗？</translation></message>
<message><source>Differs in</source><translation>不一致之处</translation></message>
<message><source>Discount rate</source><translation>折现率</translation></message>
<message><source>Discounted at {0}% a year, this is worth {1} today.</source><translation>按每年 {0}% 折现，现值为 {1}。</translation></message>
<message><source>Distance</source><translation>距离</translation></message>
<message><source>Distance to swap</source><translation>换电里程</translation></message>
<message><source>Distances lists no trip</source><translation>“距离”表中都没有行程</translation></message>
<message><source>Distances lists no trip for {0}.</source><translation>“距离”表没有列出{0:t} 的行程。</translation></message>
<message><source>Distances: by its km and minutes, drivers go at {0} km/h. Name the units in the headers, as in distance (m) and time (s).</source><translation>距离：按其里程和时长，车速为 {0} km/h。请在表头注明单位，如 distance (m) 和 time (s)。</translation></message>
<message><source>District</source><translation>行政区</translation></message>
<message><source>District {0}</source><translation>行政区 {0}</translation></message>
<message><source>District {0}: {1} {2}, stations {3:.0f}, investment {4}</source><translation>{0} 区：{1} {2}，站点 {3} 个，投资 {4}</translation></message>
<message><source>Districts: no demand point or site lies in {0}.</source><translation>行政区：{0} 内没有需求点或站址。</translation></message>
<message><source>Diversion factor</source><translation>改充惩罚系数</translation></message>
<message><source>Diverted</source><translation>改充比例</translation></message>
<message><source>Divides the speed setting on this link.</source><translation>此路段的车速为车速设置除以该系数。</translation></message>
<message><source>Drift coefficient</source><translation>漂移系数</translation></message>
<message><source>Drivers</source><translation>司机</translation></message>
<message><source>Drivers can be turned away, and that costs nothing: lost_trip_factor and lost_visit_cost are 0. Plans with too few chargers will look cheap; watch lost_share.</source><translation>司机可能流失，却不计成本：流失行程系数和每次流失成本都是 0。充电桩过少的方案会显得便宜；请留意流失比例。</translation></message>
<message><source>Drivers choose among all stations in reach, and prefer near and large ones.</source><translation>司机在可达的所有站点中选择，偏好较近和较大的站。</translation></message>
<message><source>Drivers go to the nearest station, or where the plan sends them, or choose among ours and the rivals'.</source><translation>司机前往最近的站，或按方案指派，或在我们和竞争对手的站之间自选。</translation></message>
<message><source>Drivers go to the nearest station.</source><translation>司机前往最近的站点。</translation></message>
<message><source>Drivers go where the plan sends them.</source><translation>司机前往方案指派的站点。</translation></message>
<message><source>Drivers wait {0} minutes at the worst hour and station. max_peak_wait can limit that.</source><translation>在最差的时段和站点，司机要等候 {0} 分钟。可用高峰等候上限加以限制。</translation></message>
<message><source>Drivers wait {0} minutes on average and {1} in the worst hour, and with time_value 0 that costs nothing. Set time_value, max_wait or max_peak_wait.</source><translation>司机平均等候 {0} 分钟，最差时段等候 {1} 分钟；因时间价值为 0，这不计成本。请设置时间价值、平均等候上限或高峰等候上限。</translation></message>
<message><source>Drivers who choose explain the records better, so the fit sets assignment to choice.</source><translation>司机自行选择更能解释实测记录，因此拟合将 assignment 设为 choice。</translation></message>
<message><source>Drivers who find them all taken leave. Blank is no limit; under choice, one for each charger.</source><translation>车位占满时司机离开。留空为不限；自选方式下则与充电桩数相同。</translation></message>
<message><source>Drivers who stay wait {0} minutes on average.</source><translation>留下的司机平均等候 {0} 分钟。</translation></message>
<message><source>Drivers' costs</source><translation>司机的成本</translation></message>
<message><source>Drivers' time in the queue.</source><translation>司机排队所花的时间。</translation></message>
<message><source>Drivers' time on the way to a station.</source><translation>司机前往站点所花的时间。</translation></message>
<message><source>Drivers' time while charging or swapping.</source><translation>司机充电或换电所花的时间。</translation></message>
<message><source>Drivers' trips come from Distances. Roads give only the distances between stations.</source><translation>司机的行程取自“距离”表。“道路”表只用于站间距离。</translation></message>
<message><source>EIA, mean commercial price, May 2023. It includes some demand charges</source><translation>EIA 商业平均电价，2023 年 5 月，含部分需量电费</translation></message>
<message><source>EPSG code</source><translation>EPSG代码</translation></message>
<message><source>Each area's {0} are shared among its points. Its other columns are copied to each.</source><translation>每个区域的{0:t}已分摊到其各点。其他各列已复制到每个点。</translation></message>
<message><source>Each count of chargers lies between its min and max, and within the site's max_chargers. An existing station loses none, and grows only if it may.</source><translation>每种充电桩的数量介于其最少与最多之间，且不超过站址的最多桩数。已有站点不减桩，且仅在允许时扩建。</translation></message>
<message><source>Each district says how near is close by.</source><translation>“附近”的距离由各区分别规定。</translation></message>
<message><source>Each listed year's demand holds until the next, and the last one's to the end.</source><translation>每个规划年的需求保持到下一规划年，最后一年的保持到期末。</translation></message>
<message><source>Each observed station is anchored to its own record.</source><translation>每个有实测数据的站点都已按自身记录校准。</translation></message>
<message><source>Each of the {0} people in population is counted as an electric vehicle, which is far too many. Set both cars_per_person and ev_share.</source><translation>人口中的 {0} 人每人都被算作一辆电动汽车，这远远偏多。请同时设置人均汽车数和电动汽车占比。</translation></message>
<message><source>Each place with demand was taken as a site, so check that those chosen can be built on.</source><translation>每个需求点都被当作候选站址，请核实选中的位置能否建设。</translation></message>
<message><source>Each row is the cheapest plan that a short search found for that year alone, with no budget and no target. A full run may need a little less. The rivals' sockets serve some of the visits, and are not counted here. Sockets and places include those that you have already, and the investment is the new money.</source><translation>每一行是仅针对该年、不设预算和目标时，短时搜索找到的最便宜方案。完整运行所需的可能略少。竞争对手的慢充桩服务了一部分需求，未计入此处。桩数和地点数包括已有的，投资只计新增资金。</translation></message>
<message><source>Each run had one core. A paper's method ran at its defaults, and auto {0}.</source><translation>每次运行使用一个核心。论文的方法按其默认参数运行，auto {0:t}。</translation></message>
<message><source>Each run had {0}, and one core unless it was given more.</source><translation>每次运行{0:t}，除非另行指定，只用一个核心。</translation></message>
<message><source>Each scenario shows its first plan by entropy weights, which moves with the shape of the front. With objectives = total_cost, the figures move with the scenario alone.</source><translation>每个情景显示按熵权排名第一的方案，它会随前沿的形状而变。若目标只设总成本，数值就只随情景而变。</translation></message>
<message><source>Each site is added alone, at its best size for {0}, and ranked by it. Neighbours compete, so their figures do not add up.</source><translation>每个站址单独加入，取对 {0:t} 最优的规模，并按该指标排序。相邻站址互相竞争，其数值不能相加。</translation></message>
<message><source>Each socket is shared by {0} electric cars.</source><translation>每个慢充桩由 {0} 辆电动汽车共用。</translation></message>
<message><source>Each station by hour</source><translation>各站逐时</translation></message>
<message><source>Each station gets the visits a day that the model sends to it, at random times. Every day is alike.</source><translation>各站的日到站量取自模型，到达时刻随机。各天的条件相同。</translation></message>
<message><source>Each station's least power for its energy.</source><translation>各站相对其日电量的最低功率。</translation></message>
<message><source>East is positive.</source><translation>东经为正。</translation></message>
<message><source>East, on a flat map. Give x and y, or lon and lat.</source><translation>平面地图上的东向坐标。请给出 x 和 y，或经度和纬度。</translation></message>
<message><source>Eight</source><translation>8</translation></message>
<message><source>Eight stations in ten should lie in this range.</source><translation>十个站点中应有八个落在此范围内。</translation></message>
<message><source>Eight stations in ten should lie within their likely range.</source><translation>十个站点中应有八个落在其可能范围内。</translation></message>
<message><source>Electric cars</source><translation>电动汽车</translation></message>
<message><source>Electric cars, over our sockets and the rivals'.</source><translation>电动汽车数除以我方与竞争对手的慢充桩总数。</translation></message>
<message><source>Electric share</source><translation>电动汽车占比</translation></message>
<message><source>Electric vehicles that charge.</source><translation>需要充电的电动汽车。</translation></message>
<message><source>Electric vehicles: {0}.</source><translation>电动汽车数：{0}。</translation></message>
<message><source>Electricity</source><translation>购电</translation></message>
<message><source>Energy</source><translation>电量</translation></message>
<message><source>Energy per visit</source><translation>每次充电量</translation></message>
<message><source>Energy sold</source><translation>售电量</translation></message>
<message><source>Energy sold, over full power day and night.</source><translation>售电量与全天满功率电量之比。</translation></message>
<message><source>Energy, high</source><translation>电量上限</translation></message>
<message><source>Energy, low</source><translation>电量下限</translation></message>
<message><source>Enlarge {0}, for {1}.</source><translation>扩建 {0}，费用为 {1}。</translation></message>
<message><source>Enlarged</source><translation>扩建</translation></message>
<message><source>Enlargements</source><translation>扩建</translation></message>
<message><source>Enter it in Settings, or limit one use in Targets, and remove this column.</source><translation>请在“设置”中填写，或在“规划目标”表中限制某个场景，并删除此列。</translation></message>
<message><source>Enter {0}</source><translation>请输入 {0}</translation></message>
<message><source>Entered by the planner</source><translation>规划人员填写</translation></message>
<message><source>Error</source><translation>误差</translation></message>
<message><source>Error at one station</source><translation>单站误差</translation></message>
<message><source>Error in a group</source><translation>成组误差</translation></message>
<message><source>Error in the level</source><translation>总量误差</translation></message>
<message><source>Errors</source><translation>误差</translation></message>
<message><source>Estimate</source><translation>估算</translation></message>
<message><source>Estimated gain</source><translation>估算收益</translation></message>
<message><source>European Union</source><translation>欧盟</translation></message>
<message><source>Eurostat, non-household electricity, second half of 2023</source><translation>欧盟统计局，非居民电价，2023 年下半年</translation></message>
<message><source>Even anchored to their own records, the observed stations are missed by {0:.0%}.</source><translation>即使按自身记录校准，实测站点的偏差仍有 {0}。</translation></message>
<message><source>Every day is alike, and there is no tax or inflation.</source><translation>每天的情况相同，不计税费和通货膨胀。</translation></message>
<message><source>Every flow is 0, so there is no demand.</source><translation>车流量全为 0，因此没有需求。</translation></message>
<message><source>Every max is 0, so a station could have no charger. Raise one.</source><translation>“最多”全为 0，站内无法设桩。请调高其中一个。</translation></message>
<message><source>Every new station has another within it.</source><translation>每座新站在此距离内须有另一座站。</translation></message>
<message><source>Every point has 0 vehicles in {0}. Enter its demand, or remove this year.</source><translation>{0} 年所有需求点的车辆数都为 0。请填入当年需求，或删除该年份。</translation></message>
<message><source>Every point has 0 vehicles. Enter the demand to plan for.</source><translation>所有需求点的车辆数都是 0。请输入要规划的需求。</translation></message>
<message><source>Every row lies far outside the study's area. Check the coordinates.</source><translation>所有行都远在研究范围之外。请检查坐标。</translation></message>
<message><source>Every share is 0. Give at least one hour a share above 0.</source><translation>占比全为 0。至少要有一个小时的占比大于 0。</translation></message>
<message><source>Every visit comes to us: no rival takes any.</source><translation>全部车次都到我方站点，没有竞争对手分流。</translation></message>
<message><source>Every visit has a length of 0. Give the lengths, or remove their column.</source><translation>所有记录的时长都是 0。请填写时长，或删除该列。</translation></message>
<message><source>Every visit has a station that it can reach; under nearest assignment, the nearest.</source><translation>每个车次都有可到达的站；就近分配时为最近的站。</translation></message>
<message><source>Exact plans found</source><translation>找到的精确方案</translation></message>
<message><source>Excluded sites</source><translation>禁建站址</translation></message>
<message><source>Existing ones included.</source><translation>含已有站点。</translation></message>
<message><source>Existing ones included. With Years, in the last.</source><translation>含已有站点。分年规划时指最后一年。</translation></message>
<message><source>Existing or required, and so always there: {0}.</source><translation>已有或必建，因而始终在列：{0:t}。</translation></message>
<message><source>Export a smaller area.</source><translation>请导出较小的范围。</translation></message>
<message><source>Far from the rest, by up to {0}: {1}. They are kept, so check their coordinates.</source><translation>远离其余各点，最远达 {0}：{1}。它们仍被保留，请检查其坐标。</translation></message>
<message><source>Fastned's turnover over the kWh that it sold, first half of 2024</source><translation>Fastned 营业额除以售电量，2024 年上半年</translation></message>
<message><source>Fastned, first half of 2024</source><translation>Fastned，2024 年上半年</translation></message>
<message><source>Fee per visit</source><translation>每次服务费</translation></message>
<message><source>Fees</source><translation>充电费</translation></message>
<message><source>Fewest</source><translation>最少</translation></message>
<message><source>Fewest stations</source><translation>最少站数</translation></message>
<message><source>Fewest vehicles a station</source><translation>每站最少车辆</translation></message>
<message><source>Figure</source><translation>项目</translation></message>
<message><source>Figures a year are means over the years, weighted by present value.</source><translation>年度指标是各年按现值加权的平均值。</translation></message>
<message><source>Figures by year</source><translation>各规划年指标</translation></message>
<message><source>Fill Demand. A blank setting, and a sheet with no rows, take your market's starting figures.</source><translation>请填写“需求”表。留空的设置和没有行的工作表，将采用您所在市场的初始数值。</translation></message>
<message><source>Finding how many sockets are needed.</source><translation>正在计算需要多少个慢充桩。</translation></message>
<message><source>Finding the fastest trip from each demand point to each site.</source><translation>正在计算各需求点到各站址的最快路径。</translation></message>
<message><source>Finding the fastest trips</source><translation>正在计算最快路径</translation></message>
<message><source>Fingerprint</source><translation>校验码</translation></message>
<message><source>First full</source><translation>最先满载</translation></message>
<message><source>First inertia</source><translation>初始惯性</translation></message>
<message><source>First limit</source><translation>最先违反</translation></message>
<message><source>First plan</source><translation>第一名方案</translation></message>
<message><source>First thermal coefficient</source><translation>初始热系数</translation></message>
<message><source>Fit to my stations: {0}</source><translation>按我的站点拟合：{0}</translation></message>
<message><source>Fitted</source><translation>拟合</translation></message>
<message><source>Fitted values</source><translation>拟合值</translation></message>
<message><source>Fitted, on the stations of the fit</source><translation>拟合后，参与拟合的站点</translation></message>
<message><source>Five</source><translation>5</translation></message>
<message><source>Fixed cost</source><translation>固定成本</translation></message>
<message><source>Flow</source><translation>车流量</translation></message>
<message><source>For drivers turned away, and swap drivers who charge.</source><translation>针对流失的司机和改为充电的换电司机。</translation></message>
<message><source>For each driver turned away.</source><translation>每流失一位司机的成本。</translation></message>
<message><source>For the data's owners, on the map and in the report. Add data fills it in.</source><translation>数据所有者的署名，显示在地图和报告中。“添加数据”会自动填写。</translation></message>
<message><source>For the map: a WKT POLYGON, in the study's degrees or km.</source><translation>用于地图：WKT POLYGON，单位与研究相同（度或公里）。</translation></message>
<message><source>For which the visit held the charger. A figure, or hours:minutes.</source><translation>占用充电桩的时长。可填数字，或“时:分”。</translation></message>
<message><source>For your own use.</source><translation>供您自用。</translation></message>
<message><source>For {0}: In nine of ten, from {1:.1%} to {2:.1%} of the visits find no socket free.</source><translation>场景 {0}：十次中有九次，找不到空闲桩的需求在 {1} 到 {2} 之间。</translation></message>
<message><source>For {0}: {1}</source><translation>场景 {0}：{1:t}</translation></message>
<message><source>Four</source><translation>4</translation></message>
<message><source>Free some space, or choose another disk.</source><translation>请腾出空间，或另选磁盘。</translation></message>
<message><source>From</source><translation>起点</translation></message>
<message><source>From Years. A plan lists all that stands in each.</source><translation>取自“规划年份”表。方案列出每年存在的全部站点。</translation></message>
<message><source>From Years. With none, least holds in the last year, and most in every year. For the two shares, most holds in the last.</source><translation>取自“年份”表。留空时，下限适用于最后一年，上限适用于每一年；两个比例指标的上限只适用于最后一年。</translation></message>
<message><source>From home or work</source><translation>来自家或单位</translation></message>
<message><source>From our stations</source><translation>来自我方站点</translation></message>
<message><source>From rivals</source><translation>来自竞争对手</translation></message>
<message><source>From the best front of all the runs to this one. Less is better.</source><translation>从所有运行的最好前沿到本次前沿的距离。越小越好。</translation></message>
<message><source>From the figures to the score</source><translation>从指标到得分</translation></message>
<message><source>From unserved</source><translation>来自未获服务者</translation></message>
<message><source>From {0} to {1}, {2}</source><translation>{0} 至 {1} 年，{2}</translation></message>
<message><source>From {0}, {1}</source><translation>自 {0} 年起，{1}</translation></message>
<message><source>Fronts</source><translation>前沿</translation></message>
<message><source>Generations</source><translation>代数</translation></message>
<message><source>GeoJSON needs degrees, and this study has none, so only the CSV files are written.</source><translation>GeoJSON 需要经纬度，而此研究没有，因此只写出了 CSV 文件。</translation></message>
<message><source>Get the file that does, or enter the system's EPSG code, which for longitude and latitude is 4326.</source><translation>请获取说明坐标系的文件，或输入其 EPSG 代码；经纬度为 4326。</translation></message>
<message><source>Give a weight to each objective and to nothing else. They are {0}.</source><translation>请为每个优化目标给出权重，且不要给别的。优化目标是{0:t}。</translation></message>
<message><source>Give it a share above 0, here or in Demand's column share_{0}, or remove this row.</source><translation>请在此处或“需求”表的 share_{0} 列中填写大于 0 的比例，或删除此行。</translation></message>
<message><source>Give seconds or iterations, not both.</source><translation>秒数和迭代次数只能给出其一。</translation></message>
<message><source>Give the station a name of its own</source><translation>请为该站另起一个名称</translation></message>
<message><source>Give two columns the headers lon and lat, or x and y.</source><translation>请指定两列为经度和纬度，或 x 和 y。</translation></message>
<message><source>Give {0} weights, each 0 or more, and at least one above 0.</source><translation>请给出 {0} 个权重，均不小于 0，且至少一个大于 0。</translation></message>
<message><source>Give {0}.</source><translation>请给出{0:t}。</translation></message>
<message><source>Gives the length of the visit, where minutes does not.</source><translation>未给出分钟数时，用它得出停留时长。</translation></message>
<message><source>Grants</source><translation>补贴额</translation></message>
<message><source>Grants pay {0}, which leaves {1} to us.</source><translation>补贴支付 {0}，我方承担 {1}。</translation></message>
<message><source>Grid connection</source><translation>接网费</translation></message>
<message><source>Grid divisions</source><translation>网格划分数</translation></message>
<message><source>Grid limit</source><translation>总功率上限</translation></message>
<message><source>Grid power</source><translation>电网功率上限</translation></message>
<message><source>Group</source><translation>分组</translation></message>
<message><source>Grouped by</source><translation>分组依据</translation></message>
<message><source>Growth to a limit</source><translation>违约前的增幅</translation></message>
<message><source>Growth to overload</source><translation>过载前的增幅</translation></message>
<message><source>Half the width of the 95% confidence interval of the figure to its left.</source><translation>左侧数值 95% 置信区间的半宽。</translation></message>
<message><source>Halving time</source><translation>引力减半时间</translation></message>
<message><source>HiGHS found no plan.</source><translation>HiGHS 未找到方案。</translation></message>
<message><source>HiGHS gave no bound to rely on.</source><translation>HiGHS 未给出可靠的界。</translation></message>
<message><source>HiGHS proves that no plan's {0} is better than {1}; the best found is {2}.</source><translation>HiGHS 证明任何方案的{0:t}都不会优于 {1}；已找到的最好值为 {2}。</translation></message>
<message><source>HiGHS was stopped before it had an answer.</source><translation>HiGHS 在得出答案前被停止。</translation></message>
<message><source>High cost</source><translation>高位成本</translation></message>
<message><source>High profit</source><translation>高位利润</translation></message>
<message><source>High unserved</source><translation>未获服务（高）</translation></message>
<message><source>Higher keeps children nearer.</source><translation>越大则子代越接近父代。</translation></message>
<message><source>Higher makes smaller mutations.</source><translation>越大则变异越小。</translation></message>
<message><source>Hits</source><translation>命中</translation></message>
<message><source>Holds</source><translation>满足约束</translation></message>
<message><source>Hour</source><translation>小时</translation></message>
<message><source>Households</source><translation>户数</translation></message>
<message><source>Households covered</source><translation>已覆盖户数</translation></message>
<message><source>Households without</source><translation>未覆盖户数</translation></message>
<message><source>How far this plan's total cost can be from the least there is.</source><translation>此方案的总成本最多比最优解高多少。</translation></message>
<message><source>How full the battery is on arrival.</source><translation>到站时电池的剩余电量。</translation></message>
<message><source>How full the battery is on leaving.</source><translation>离站时电池的电量。</translation></message>
<message><source>How full the mean station is at its peak.</source><translation>各站高峰时繁忙程度的平均值。</translation></message>
<message><source>How many cars it serves at once.</source><translation>可同时服务的车辆数。</translation></message>
<message><source>How many sockets do we need?</source><translation>需要多少个慢充桩？</translation></message>
<message><source>How many times longer a trip from here takes.</source><translation>从此处出发的行程耗时是平时的几倍。</translation></message>
<message><source>How many vehicles they hold is not known.</source><translation>不知其中有多少车辆。</translation></message>
<message><source>How many we need</source><translation>所需充电桩数</translation></message>
<message><source>How often a run of the solver beats one of the rival. A tie is a half.</source><translation>该求解器的一次运行胜过对手一次运行的频率。平局算一半。</translation></message>
<message><source>How often a vehicle comes to a station. 0.1 is once in ten days.</source><translation>一辆车多久到站一次。0.1 即十天一次。</translation></message>
<message><source>How often each plan holds its limits</source><translation>各方案满足约束的频率</translation></message>
<message><source>Hypervolume</source><translation>超体积</translation></message>
<message><source>Hypervolume, in the median run</source><translation>中位运行的超体积</translation></message>
<message><source>IGD</source><translation>IGD</translation></message>
<message><source>Id</source><translation>编号</translation></message>
<message><source>If each row is one vehicle, use evplanner import with --count-rows.</source><translation>若每行是一辆车，请使用 evplanner import 并加上 --count-rows。</translation></message>
<message><source>If everybody came to our sockets first.</source><translation>假如所有人都优先使用我方慢充桩。</translation></message>
<message><source>If higher</source><translation>若偏高</translation></message>
<message><source>If it is {0}, give it that name.</source><translation>若它就是“{0:t}”表，请改用该名称。</translation></message>
<message><source>If its figures are all cars or people, give their column the header cars or population.</source><translation>如果其中的数字是汽车总数或人口，请把该列表头改为“汽车总数”或“人口”。</translation></message>
<message><source>If lower</source><translation>若偏低</translation></message>
<message><source>If they are counts over time, keep one '{0}'.</source><translation>若这是历年数据，请只保留一个“{0}”。</translation></message>
<message><source>If they are in thousands, say so in the header: vehicles (thousands).</source><translation>若数值以千或万计，请写在表头里，如“车辆数(万)”。</translation></message>
<message><source>If they are metres on a grid, set its EPSG code. If they have lost their decimal point, use the file as it was downloaded.</source><translation>如果是某个坐标网格上的米数，请设置其 EPSG 代码。如果丢失了小数点，请使用下载的原始文件。</translation></message>
<message><source>If they have not, add a row to Targets with the metric stations and the use {0}.</source><translation>如果并非如此，请在 Targets 中添加一行，指标为 stations，用途为 {0}。</translation></message>
<message><source>If this status is not about chargers, choose no column for status.</source><translation>若该状态与充电桩无关，请不要为“状态”选择任何列。</translation></message>
<message><source>If x and y are on a national grid, enter its EPSG code.</source><translation>若 x 和 y 是国家坐标网的坐标，请输入其 EPSG 代码。</translation></message>
<message><source>In '{0}', either figure could be the latitude. Give the column the header lat_lon or lon_lat, in the order of its figures.</source><translation>在“{0}”中，两个数都可能是纬度。请指明顺序，或按数值顺序把表头改为 lat_lon 或 lon_lat。</translation></message>
<message><source>In all</source><translation>合计</translation></message>
<message><source>In objectives: {0}</source><translation>在优化目标中：{0:t}</translation></message>
<message><source>In the busiest hour.</source><translation>最繁忙的一小时。</translation></message>
<message><source>In the mean run.</source><translation>各次运行的平均。</translation></message>
<message><source>In the metric's unit. A share is from 0 to 1.</source><translation>单位同该指标。比例取 0 到 1。</translation></message>
<message><source>In the scenario '{0}': {1}</source><translation>在情景“{0}”中：{1:t}</translation></message>
<message><source>In the swarm of each station count.</source><translation>每种站数的群体规模。</translation></message>
<message><source>In the worst hour.</source><translation>最差的一小时。</translation></message>
<message><source>In this hour. Blank takes the setting.</source><translation>该小时的价格。留空则取设置值。</translation></message>
<message><source>In which the drivers come.</source><translation>司机到达的时段。</translation></message>
<message><source>In which the total power must deliver a day's energy.</source><translation>总功率须在此时长内供完一天的电量。</translation></message>
<message><source>In words</source><translation>说明</translation></message>
<message><source>In your records, place matters little beside size: a forecast from the chargers alone misses by {0:.0%}. Do not pay much more for a site because it ranks higher.</source><translation>在您的记录中，位置的影响远小于规模：仅凭充电桩预测，偏差为 {0}。不要因为某个站址排名靠前就为它多付很多钱。</translation></message>
<message><source>In your records, place matters: a forecast from the chargers alone misses by {0:.0%}.</source><translation>在您的记录中，位置有影响：仅凭充电桩预测，偏差为 {0}。</translation></message>
<message><source>In {0:,} draws, all demand is up to {1:.0%} higher or lower, and each of eight areas up to {2:.0%} more, with the total kept. These ranges are assumptions, not forecasts.</source><translation>在 {0} 次抽样中，总需求上下浮动至多 {1}；在总量不变的前提下，八个片区各再浮动至多 {2}。这些范围是假设，不是预测。</translation></message>
<message><source>In {0}, {1}</source><translation>{0} 年，{1}</translation></message>
<message><source>In {0}: {1}</source><translation>{0} 年：{1:t}</translation></message>
<message><source>Installed power, existing stations included.</source><translation>装机功率，含已有站点。</translation></message>
<message><source>Installed.</source><translation>装机功率。</translation></message>
<message><source>Investment</source><translation>投资</translation></message>
<message><source>Investment and payback</source><translation>投资和回收期</translation></message>
<message><source>Investment over its life, and running cost.</source><translation>投资按使用年限分摊，加上运营成本。</translation></message>
<message><source>Investment over yearly gain, with no discounting.</source><translation>投资除以年收益，不折现。</translation></message>
<message><source>It also has the least total cost.</source><translation>它的总成本也最低。</translation></message>
<message><source>It breaks {0} as it stands, before any change in demand.</source><translation>需求尚未变化，它就已违反{0:t}。</translation></message>
<message><source>It breaks {0} sooner, at a growth of {1:.1%}.</source><translation>增长 {1} 时，它会先违反{0:t}。</translation></message>
<message><source>It does not pay with {0} anywhere from nothing to ten times the figure assumed.</source><translation>{0:t}从零到假定值的十倍，方案都不盈利。</translation></message>
<message><source>It earns more than building nothing in {0:.1%} of them. In nine of ten, its profit is from {1:,.0f} to {2:,.0f} {3} a year.</source><translation>其中 {0} 的抽样里，它比不建站赚得多。十次中有九次，其利润介于每年 {1} 至 {2} {3}。</translation></message>
<message><source>It has no payback of its own here, since the new stations take some of its visits.</source><translation>由于新站会分流其部分车次，此处不单列其回收期。</translation></message>
<message><source>It has {0}.</source><translation>它有 {0}。</translation></message>
<message><source>It is broken in {0}.</source><translation>另有 {0}也违反此限制。</translation></message>
<message><source>It is multiplied by the number of charge points.</source><translation>将乘以充电桩数量。</translation></message>
<message><source>It is not proven to be the best possible, nor how near it comes.</source><translation>尚未证明它是最优方案，也未证明它离最优有多近。</translation></message>
<message><source>It is proven that no plan is better in every way that was asked for.</source><translation>已证明没有方案能在所有目标上都更好。</translation></message>
<message><source>It is proven to be within {0} of the best possible by this figure: {1}.</source><translation>已证明其“{1}”与最优值相差不超过 {0}。</translation></message>
<message><source>It pays back in {0}.</source><translation>回收期为 {0}。</translation></message>
<message><source>It pays while {0} is {1}.</source><translation>只要{0:t}{1}，方案就盈利。</translation></message>
<message><source>It pays with {0} anywhere from nothing to ten times the figure assumed.</source><translation>{0:t}从零到假定值的十倍，方案都盈利。</translation></message>
<message><source>It serves {0:.1%} of all visits</source><translation>它服务全部车次的 {0}</translation></message>
<message><source>It stands for all years up to the next one.</source><translation>代表到下一个年份之前的各年。</translation></message>
<message><source>It was {0}, which had no effect.</source><translation>原为 {0}，但不起作用。</translation></message>
<message><source>It would pass with</source><translation>可通过的取值：</translation></message>
<message><source>It would pass with {0}.</source><translation>当 {0:t} 时即可通过。</translation></message>
<message><source>It would pay if {0} were {1}.</source><translation>若{0:t}{1}，方案即可盈利。</translation></message>
<message><source>Item</source><translation>项目</translation></message>
<message><source>Iteration</source><translation>迭代</translation></message>
<message><source>Iterations</source><translation>迭代次数</translation></message>
<message><source>Its bends, as a WKT LINESTRING in the coordinates of Nodes. Blank is straight.</source><translation>路段的走向，以“路口”表坐标写成的 WKT LINESTRING。留空为直线。</translation></message>
<message><source>Its charging station. Blank is the nearest.</source><translation>其充电站。留空表示最近的。</translation></message>
<message><source>Its columns are {0}.</source><translation>现有的列是 {0:t}。</translation></message>
<message><source>Its cost to us and drivers is proven to be within {0} of the least possible.</source><translation>已证明其我方与司机总成本与最低值相差不超过 {0}。</translation></message>
<message><source>Its id, or its name, as a column of Sites has it. A simulation needs none.</source><translation>站点的编号或名称，与 Sites 中某一列一致。仿真不需要此列。</translation></message>
<message><source>Its margin, less running cost and what it takes from our existing stations.</source><translation>本站毛利，减去运营成本以及从我们已有站点分走的部分。</translation></message>
<message><source>Its name.</source><translation>情景的名称。</translation></message>
<message><source>Its station {0} already gets more than it can serve.</source><translation>其站点 {0} 的到站量已超过服务能力。</translation></message>
<message><source>Its swap station. Blank is the nearest.</source><translation>其换电站。留空表示最近的。</translation></message>
<message><source>Its values are {0}.</source><translation>其取值有 {0}。</translation></message>
<message><source>Its worth with one figure changed ({0})</source><translation>单项数据变动时的净现值（{0}）</translation></message>
<message><source>Japanese</source><translation>日文</translation></message>
<message><source>Joined on '{0}': {1:,} of the {2:,} rows of {3} have a match.</source><translation>已按“{0}”关联：{3} 的 {2} 行中有 {1} 行找到对应。</translation></message>
<message><source>K: how sharply the rates follow the spread of fitness.</source><translation>K：交叉率和变异率随适应度分布变化的快慢。</translation></message>
<message><source>Kinds of charging, such as kerbside sockets and rapid hubs. Each has its own sites, chargers and drivers, and all share the money. A column of Demand such as share_kerb gives a point's own share.</source><translation>充电的种类，例如路边慢充和快充站。各有自己的站址、充电桩和司机，共用资金。“需求”表中 share_kerb 这样的列给出各点自己的比例。</translation></message>
<message><source>Korean</source><translation>韩文</translation></message>
<message><source>Land prices</source><translation>考虑地价</translation></message>
<message><source>Last inertia</source><translation>最终惯性</translation></message>
<message><source>Last thermal coefficient</source><translation>最终热系数</translation></message>
<message><source>Latitude</source><translation>纬度</translation></message>
<message><source>Latitude, longitude</source><translation>纬度，经度</translation></message>
<message><source>Leader's pull</source><translation>领袖引力</translation></message>
<message><source>Least</source><translation>下限</translation></message>
<message><source>Least coverage</source><translation>最低覆盖率</translation></message>
<message><source>Least spacing</source><translation>最小站距</translation></message>
<message><source>Least total cost</source><translation>最低总成本</translation></message>
<message><source>Leave it blank where the trip cannot be driven.</source><translation>无法通行之处请留空。</translation></message>
<message><source>Left</source><translation>余量</translation></message>
<message><source>Left after running costs</source><translation>扣除运营成本后的结余</translation></message>
<message><source>Left out</source><translation>不采用</translation></message>
<message><source>Left out with their whole area</source><translation>连同整个区域一起不参与拟合</translation></message>
<message><source>Left out, by their chargers alone</source><translation>未参与拟合，仅凭充电桩</translation></message>
<message><source>Left out, in plain proportion to power</source><translation>留出站点，直接按功率比例</translation></message>
<message><source>Left out, since no design there can carry the load: {0}.</source><translation>因没有任何配置能承担负荷而未列出：{0:t}。</translation></message>
<message><source>Left out, with all that helped</source><translation>未参与拟合，采用所有有帮助的部分</translation></message>
<message><source>Length</source><translation>长度</translation></message>
<message><source>Less that of building nothing.</source><translation>已减去不新建时的数值。</translation></message>
<message><source>Level</source><translation>等级</translation></message>
<message><source>Level {0} has chargers, but nothing says how long a visit takes. Give kw or minutes.</source><translation>等级 {0} 有充电桩，但没有说明每次需要多久。请给出功率或时长。</translation></message>
<message><source>Level {0} has no chargers, and its use counts sockets. Enter how many it has.</source><translation>等级 {0} 没有充电桩，而其场景按慢充桩计数。请填写其数量。</translation></message>
<message><source>Level {0} has no power, so under choice it would draw no visit. Give its kw, or set size_weight to 0.</source><translation>等级 {0} 没有功率，因此在自选方式下吸引不到任何车次。请填写其功率，或把规模权重设为 0。</translation></message>
<message><source>Li's Eq. 18, with each objective scaled from 0 to 1 on the exact front.</source><translation>Li 的式 18，各目标按精确前沿归一到 0 至 1。</translation></message>
<message><source>Li's SPEA2, for a front of sites and sizes.</source><translation>Li 的 SPEA2，求站址与规模的前沿。</translation></message>
<message><source>Li, distance from the front</source><translation>Li，与前沿的距离</translation></message>
<message><source>Li, the front by TOPSIS</source><translation>Li，TOPSIS 排名的前沿</translation></message>
<message><source>Li, the winners by TOPSIS</source><translation>Li，TOPSIS 的优胜者</translation></message>
<message><source>Li: the first run's front</source><translation>Li：首次运行的前沿</translation></message>
<message><source>Life</source><translation>使用年限</translation></message>
<message><source>Likely</source><translation>可能范围</translation></message>
<message><source>Likely causes: {0}.</source><translation>可能的原因：{0:t}。</translation></message>
<message><source>Likely from</source><translation>可能下限</translation></message>
<message><source>Likely up to</source><translation>可能上限</translation></message>
<message><source>Limit: {0}</source><translation>限制：{0}</translation></message>
<message><source>Limits</source><translation>约束</translation></message>
<message><source>Limits for each district. Demand's column district says where each one lies.</source><translation>各区的限制。各区的位置由“需求”表的“行政区”列给出。</translation></message>
<message><source>Limits on a figure: of the whole study, or of one use, group of places or year.</source><translation>对某项指标的限制：可针对整个研究，也可针对某个场景、某类地点或某一年。</translation></message>
<message><source>Links of at most {0} {1} each way (vehicle_range × range_factor)</source><translation>单程至多 {0} {1:t}（续航里程 × 续航系数）的连接</translation></message>
<message><source>Listed as</source><translation>入选原因</translation></message>
<message><source>Liu's improved swarm, which moves stations.</source><translation>Liu 的改进粒子群，可移动站点。</translation></message>
<message><source>Liu, convergence</source><translation>Liu，收敛</translation></message>
<message><source>Liu, rank-sum tests</source><translation>Liu，秩和检验</translation></message>
<message><source>Liu, station counts</source><translation>Liu，站数</translation></message>
<message><source>Liu, the two swarms</source><translation>Liu，两种粒子群</translation></message>
<message><source>Liu: total cost by the number of stations</source><translation>Liu：总成本随站数的变化</translation></message>
<message><source>Load factor</source><translation>负荷率</translation></message>
<message><source>Load on the grid</source><translation>电网负荷</translation></message>
<message><source>Local factor</source><translation>地段系数</translation></message>
<message><source>Longest mean wait</source><translation>平均等候上限</translation></message>
<message><source>Longest peak wait</source><translation>高峰等候上限</translation></message>
<message><source>Longest trip</source><translation>最远行程</translation></message>
<message><source>Longitude</source><translation>经度</translation></message>
<message><source>Lost trip factor</source><translation>流失行程系数</translation></message>
<message><source>Lost visit cost</source><translation>每次流失成本</translation></message>
<message><source>Low cost</source><translation>低位成本</translation></message>
<message><source>Low profit</source><translation>低位利润</translation></message>
<message><source>Low unserved</source><translation>未获服务（低）</translation></message>
<message><source>Luck could explain the difference in {0}.</source><translation>{0}的差异可能出于偶然。</translation></message>
<message><source>Made by evplanner {0}.</source><translation>由 evplanner {0} 生成。</translation></message>
<message><source>Map of the plan</source><translation>方案地图</translation></message>
<message><source>Margin</source><translation>毛利</translation></message>
<message><source>Margin gained</source><translation>新增毛利</translation></message>
<message><source>Margin gained over building nothing, less running cost.</source><translation>相对不建站增加的毛利，减去运营成本。</translation></message>
<message><source>Margin less station cost.</source><translation>毛利减去建站年成本。</translation></message>
<message><source>Margin, profit and payback</source><translation>毛利、利润和回收期</translation></message>
<message><source>Market share</source><translation>市场份额</translation></message>
<message><source>May grow</source><translation>可扩建</translation></message>
<message><source>Mean</source><translation>平均</translation></message>
<message><source>Mean distance</source><translation>平均距离</translation></message>
<message><source>Mean hypervolume</source><translation>平均超体积</translation></message>
<message><source>Mean over runs</source><translation>各次运行的平均</translation></message>
<message><source>Mean power</source><translation>平均功率</translation></message>
<message><source>Mean wait</source><translation>平均等候</translation></message>
<message><source>Measure</source><translation>指标</translation></message>
<message><source>Measured trips; a pair that is not listed cannot be driven. Or a matrix of km, with demand ids down the side and site ids along the top.</source><translation>实测行程；未列出的点对无法通行。也可以是里程矩阵：左侧为需求点编号，顶部为站址编号。</translation></message>
<message><source>Median cost</source><translation>中位成本</translation></message>
<message><source>Median profit</source><translation>中位利润</translation></message>
<message><source>Metric</source><translation>指标</translation></message>
<message><source>Modelled against observed</source><translation>模型值与实测值</translation></message>
<message><source>Modelled, as it is</source><translation>模型（当前）</translation></message>
<message><source>Modelled, fitted</source><translation>模型（拟合后）</translation></message>
<message><source>Money</source><translation>资金</translation></message>
<message><source>More cells of this sheet need mending: {0:,}.</source><translation>此表另有 {0} 个单元格需要改正。</translation></message>
<message><source>More is better. A run with no plan has 0.</source><translation>越大越好。没有方案的运行记为 0。</translation></message>
<message><source>Most</source><translation>最多</translation></message>
<message><source>Most broken</source><translation>最常违反</translation></message>
<message><source>Most spacing</source><translation>最大站距</translation></message>
<message><source>Most stations</source><translation>最多站数</translation></message>
<message><source>Most unserved</source><translation>未获服务比例上限</translation></message>
<message><source>Most vehicles a station</source><translation>每站最多车辆</translation></message>
<message><source>Moved to swap</source><translation>转为换电</translation></message>
<message><source>Multiplies every point's vehicles.</source><translation>乘以每个需求点的车辆数。</translation></message>
<message><source>Multiplies its pull: shops, brand, price.</source><translation>引力的倍数：商铺、品牌、价格。</translation></message>
<message><source>Multiplies that year's vehicles.</source><translation>乘以当年的车辆数。</translation></message>
<message><source>Multiplies the appeal. The fit writes it, from your records here and nearby.</source><translation>与吸引力相乘。由拟合根据此处及附近的实测记录写入。</translation></message>
<message><source>Multiplies the cost of building here.</source><translation>乘以在此建站的成本。</translation></message>
<message><source>Multiplies the rivals' pull. Blank lets it grow as the visits do.</source><translation>乘以竞争对手的引力。留空则随车次同步增长。</translation></message>
<message><source>Multiplies what is spent in that year.</source><translation>乘以当年的支出。</translation></message>
<message><source>Mutation index</source><translation>变异指数</translation></message>
<message><source>Mutation rate</source><translation>变异率</translation></message>
<message><source>N</source><translation>北</translation></message>
<message><source>NSGA-II, the usual genetic search for a front.</source><translation>NSGA-II，求前沿的常用遗传算法。</translation></message>
<message><source>Name</source><translation>名称</translation></message>
<message><source>Name a setting, or {0}.</source><translation>请填写设置的名称，或{0:t}。</translation></message>
<message><source>Name the column with --column {0}=HEADER, or --column kw=HEADER.</source><translation>请用 --column {0}=表头 或 --column kw=表头 指定该列。</translation></message>
<message><source>Name the columns to rank by, with --min and --max. {0}</source><translation>请用 --min 和 --max 指定排序所依据的列。{0:t}</translation></message>
<message><source>Neighbours sell alike, so each site gets a local factor from the records around it.</source><translation>相邻站点的销量相近，因此每个站址都按周边记录获得一个地段系数。</translation></message>
<message><source>Net</source><translation>净额</translation></message>
<message><source>Net present value</source><translation>净现值</translation></message>
<message><source>Net present value, with one assumption changed</source><translation>单项假设变化时的净现值</translation></message>
<message><source>New</source><translation>新增</translation></message>
<message><source>New money spent here.</source><translation>在此新投入的资金。</translation></message>
<message><source>New money spent, less grants.</source><translation>新增支出，扣除补贴。</translation></message>
<message><source>New money, less grants.</source><translation>新投入的资金，已扣除补贴。</translation></message>
<message><source>New power</source><translation>新增功率</translation></message>
<message><source>New sites that they all share ({0:,}): {1}.</source><translation>它们共有的新建站址（{0} 个）：{1:t}。</translation></message>
<message><source>New sockets serve at least the visits that are shown.</source><translation>新建慢充桩至少能服务所示的次数。</translation></message>
<message><source>New stations could also stand anywhere, so check that each place can be built on.</source><translation>新站可建在任意位置，请核实每处能否建设。</translation></message>
<message><source>New stations in that year.</source><translation>当年新建的站点。</translation></message>
<message><source>New, existing, or existing and grown.</source><translation>新建、已有，或已有并扩建。</translation></message>
<message><source>Next sites</source><translation>下一站址</translation></message>
<message><source>Next sites: {0}</source><translation>下一站址：{0:t}</translation></message>
<message><source>Nine</source><translation>9</translation></message>
<message><source>No</source><translation>0</translation></message>
<message><source>No Dask scheduler answers at {0} ({1}). Check the address.</source><translation>Dask 调度器没有响应：{0} ({1})。请检查地址。</translation></message>
<message><source>No demand point or site lies in any of these districts. Give Demand a column district.</source><translation>没有任何需求点或站址位于这些区内。请在“需求”表中添加“行政区”列。</translation></message>
<message><source>No distance is given. Fill the sheet, or remove it.</source><translation>没有给出任何距离。请填写此表，或将其删除。</translation></message>
<message><source>No driver goes farther.</source><translation>任何司机的行程都不超过此距离。</translation></message>
<message><source>No for a footway.</source><translation>人行道填“否”。</translation></message>
<message><source>No for a motorway. People walk both ways.</source><translation>高速公路填“否”。步行总是双向的。</translation></message>
<message><source>No further column of Demand could be tried, so none is used.</source><translation>无法尝试需求表的其他列，因此均未使用。</translation></message>
<message><source>No further column of Demand helped on stations left out, so none is used.</source><translation>需求表的其他列对未参与拟合的站点没有帮助，因此均未采用。</translation></message>
<message><source>No lower bound is known for this run, so how far the plans are from the best possible is not proven.</source><translation>本次求解没有已知的下界，因此未能证明这些方案与最优解的差距。</translation></message>
<message><source>No map has the EPSG code {0}. Ask whoever made the data; Britain's, for one, is 27700.</source><translation>不存在 EPSG 代码 {0}。请向数据提供者询问；例如英国的是 27700。</translation></message>
<message><source>No new site is chosen in {0}.</source><translation>没有新站址在{0:t}中都入选。</translation></message>
<message><source>No paper states all of its inputs, so these are our studies of them, with other totals.</source><translation>没有一篇论文给出全部输入，因此这些是我们据其构建的研究，总额与原文不同。</translation></message>
<message><source>No payback is given, since the study has no rivals and its visits are a stand-in. To get one, add the rivals, or enter your own visits per vehicle.</source><translation>本研究没有竞争对手，且到站次数是暂定值，因此不给出投资回收期。如需回收期，请添加竞争对手，或输入您自己的每车日均到站次数。</translation></message>
<message><source>No plan close to the earlier one holds the limits, so the search was free to choose any site.</source><translation>与原方案相近的方案都无法满足限制，因此搜索可任选站址。</translation></message>
<message><source>No point of Demand has {0} = {1}.{2}</source><translation>“需求”表中没有 {0} = {1} 的点。{2:t}</translation></message>
<message><source>No point where {0} has any such visits to cover. Remove this target.</source><translation>满足 {0} 的点都没有此类需求可覆盖。请删除此目标。</translation></message>
<message><source>No proof reaches beyond the figures assumed.</source><translation>任何证明都只在假设的数据下成立。</translation></message>
<message><source>No residential street lies near the demand. Check that the roads are of the same place.</source><translation>需求附近没有居住区街道。请检查道路是否属于同一地区。</translation></message>
<message><source>No rival answers our new stations.</source><translation>竞争对手不对我方新站作出反应。</translation></message>
<message><source>No rival has its power stated. Give each its total in a column kw, or set size_weight to 0.</source><translation>所有竞争对手都未填功率。请在“功率”列填写各站总功率，或把规模权重设为 0。</translation></message>
<message><source>No road leads</source><translation>都没有道路可通</translation></message>
<message><source>No row has '{0}' under '{1}'.</source><translation>“{1}”列中没有哪一行是“{0}”。</translation></message>
<message><source>No row of this sheet can be used.</source><translation>此表没有一行可用。</translation></message>
<message><source>No run finished.</source><translation>没有一次运行完成。</translation></message>
<message><source>No run found a feasible plan.</source><translation>没有一次运行找到可行方案。</translation></message>
<message><source>No site and no rival is</source><translation>没有任何站址或竞争对手</translation></message>
<message><source>No site can take a station: each is excluded, or no design fits within its {0}.</source><translation>没有站址能建站：或被禁建，或没有任何配置符合其{0:t}。</translation></message>
<message><source>No site is free.</source><translation>没有空闲的站址。</translation></message>
<message><source>No site is free. Add one to Sites, or remove a station first.</source><translation>没有空闲的站址。请在“候选站址”表中添加，或先移除一座站。</translation></message>
<message><source>No space left on device</source><translation>磁盘已满</translation></message>
<message><source>No station draws more than its site's max_kw.</source><translation>每站的功率不超过其站址的最大功率。</translation></message>
<message><source>No station has more visits a day than its capacity.</source><translation>每站的日车次不超过其服务能力。</translation></message>
<message><source>No station has observed figures above 0. In Sites, give your existing stations their observed_visits or observed_kwh, for a mean day.</source><translation>没有站点填有大于 0 的实测数据。请在候选站址中为已有站点填写实测日均到站次数或实测日均电量。</translation></message>
<message><source>No station of the right service can be reached from {0}.</source><translation>从{0:t} 无法到达提供所需服务的站点。</translation></message>
<message><source>No station of this plan has chargers, so there is no queue to simulate. Choose another plan, or give Levels their chargers.</source><translation>此方案没有带充电桩的站点，没有可仿真的队列。请另选方案，或为站点等级填写充电桩数。</translation></message>
<message><source>No station pays here. The nearest is {0}, which would lose {1} a year.</source><translation>在这里建站都不盈利。最接近盈利的是{0}，每年亏损 {1}。</translation></message>
<message><source>No such plan was found in the time.</source><translation>在给定时间内未找到这样的方案。</translation></message>
<message><source>No two stations are closer, unless both exist.</source><translation>任意两站不得更近，两站均为已有的除外。</translation></message>
<message><source>No vehicle charges in the way of {0}. {1}</source><translation>没有车辆以 {0} 的方式充电。{1:t}</translation></message>
<message><source>No.</source><translation>序号</translation></message>
<message><source>Nobody drives longer to charge.</source><translation>没有人会为充电开更久。</translation></message>
<message><source>Nobody queues at sockets, and this plan has no other station, so there is nothing to simulate.</source><translation>慢充桩不排队，而此方案没有其他站点，因此无可仿真。</translation></message>
<message><source>None of the points lies in an area of the demand. Check that both are of the same place.</source><translation>没有一个点位于需求区域内。请检查两者是否属于同一地区。</translation></message>
<message><source>None of the roads is a residential street. Add roads that have some.</source><translation>这些道路都不是居住区街道。请添加含有居住区街道的道路。</translation></message>
<message><source>None of these links is for cars. Add the roads, or remove this sheet.</source><translation>这些路段都不能通行汽车。请添加道路，或删除此表。</translation></message>
<message><source>None of these links is for {0}. Add some, or remove this sheet.</source><translation>这些路段都不供{0:t}通行。请添加一些，或删除此表。</translation></message>
<message><source>None of these stations is of a use of this study. Add a use for them.</source><translation>这些站点都不属于本研究的任何场景。请为它们添加场景。</translation></message>
<message><source>None of these stations is open to drivers. Choose other rows.</source><translation>这些站点都不对司机开放。请选择其他行。</translation></message>
<message><source>North is positive.</source><translation>北纬为正。</translation></message>
<message><source>North, on a flat map.</source><translation>平面地图上的北向坐标。</translation></message>
<message><source>Not chosen in</source><translation>未入选的情景</translation></message>
<message><source>Not read: {0}. To use a file, name it after its sheet, as in roads.geojson. Any other can be added with Add data, or evplanner import.</source><translation>未读取：{0}。要使用某个文件，请以其工作表命名，如 roads.geojson。其他文件可用“添加数据”或 evplanner import 添加。</translation></message>
<message><source>Not solved, and left out: {0}.</source><translation>未求解、未计入：{0:t}。</translation></message>
<message><source>Note</source><translation>备注</translation></message>
<message><source>Nothing but the level of demand helped on stations left out, so all else stays.</source><translation>除需求水平外，其他部分对未参与拟合的站点都没有帮助，因此保持不变。</translation></message>
<message><source>Nothing says at which station each visit was. {0} Choose the one that does.</source><translation>无法得知每次充电发生在哪个站点。{0} 请选择表示站点的列。</translation></message>
<message><source>Nothing says what stands at this station. Give it a number of charge points, or its kw.</source><translation>未说明该站已有哪些设备。请给出充电枪数或功率。</translation></message>
<message><source>Now</source><translation>当前</translation></message>
<message><source>Numbers</source><translation>序号</translation></message>
<message><source>Objective</source><translation>目标</translation></message>
<message><source>Objectives</source><translation>目标</translation></message>
<message><source>Objectives are scaled from 0 to 1 on the best front of all these runs together.</source><translation>各目标按所有运行合并后的最好前沿归一化到 0 至 1。</translation></message>
<message><source>Observed</source><translation>实测</translation></message>
<message><source>Observed energy</source><translation>实测电量</translation></message>
<message><source>Observed visits</source><translation>实测到站次数</translation></message>
<message><source>Of Demand's cars or its population's. 0.06 is 6%.</source><translation>占“需求”表中汽车或其人口所拥有汽车的比例。0.06 即 6%。</translation></message>
<message><source>Of Demand's cars or its population's. Blank takes the setting.</source><translation>占“需求”表中汽车或其人口所拥有汽车的比例。留空则取设置值。</translation></message>
<message><source>Of a driver's travelling and waiting.</source><translation>司机行驶和等候时间的价值。</translation></message>
<message><source>Of a rank-sum test of the least total cost against the first case.</source><translation>最低总成本与第一种情形的秩和检验。</translation></message>
<message><source>Of a station built from chargers, before any charger is bought.</source><translation>按充电桩配置的站点，在购桩之前的造价。</translation></message>
<message><source>Of all demand alike, until a station is full.</source><translation>全部需求同比增长，直到某站满载。</translation></message>
<message><source>Of all demand alike, until any limit breaks.</source><translation>全部需求同比增长，直到违反某项约束。</translation></message>
<message><source>Of all the draws.</source><translation>按全部抽样计算。</translation></message>
<message><source>Of all the plans that the median run holds, before they are thinned to fifty.</source><translation>按中位运行持有的全部方案计算，即精简到五十个之前。</translation></message>
<message><source>Of all types.</source><translation>各类型合计。</translation></message>
<message><source>Of all visits, in that year.</source><translation>占当年全部车次的比例。</translation></message>
<message><source>Of all visits, within the cover radius. With Years, in the last.</source><translation>覆盖半径内的车次占全部车次的比例。分年规划时指最后一年。</translation></message>
<message><source>Of all visits: those that the plan must add to ours, to cover its station cost.</source><translation>为抵补站点成本，方案须新增的到站次数占全部到站次数的比例。</translation></message>
<message><source>Of all visits: with no station in reach, or turned away.</source><translation>占全部车次：可达范围内没有站，或到站后流失。</translation></message>
<message><source>Of any fuel. Stands in for blank vehicles, by ev_share.</source><translation>不论动力类型。车辆数留空时，按电动汽车占比折算。</translation></message>
<message><source>Of each point's charging vehicles.</source><translation>占每个需求点充电车辆的比例。</translation></message>
<message><source>Of each point's vehicles, those that charge in this way.</source><translation>各点车辆中以这种方式充电的比例。</translation></message>
<message><source>Of each run's best {0}, over the runs with a plan.</source><translation>对有方案的各次运行，统计其最好的{0:t}。</translation></message>
<message><source>Of its spare power.</source><translation>占其剩余容量的比例。</translation></message>
<message><source>Of its visits, those that it takes from our other stations.</source><translation>其车次中从我们其他站分走的比例。</translation></message>
<message><source>Of its visits, those that our other stations would get without it.</source><translation>若没有本站，其车次中会去我们其他站的比例。</translation></message>
<message><source>Of its visits, those that rivals would get without it.</source><translation>若没有本站，其车次中会去竞争对手的比例。</translation></message>
<message><source>Of its visits, those that would charge elsewhere without it.</source><translation>若没有本站，其车次中会在别处充电的比例。</translation></message>
<message><source>Of its visits, those with no other station in reach.</source><translation>其车次中没有其他站可达的比例。</translation></message>
<message><source>Of its visits.</source><translation>占该站车次的比例。</translation></message>
<message><source>Of its visits. With Years, in the last.</source><translation>占该区车次的比例。分年规划时指最后一年。</translation></message>
<message><source>Of one charger.</source><translation>单个充电桩。</translation></message>
<message><source>Of one run.</source><translation>单次运行。</translation></message>
<message><source>Of one visit. Blank is the visit's energy over mean_kw.</source><translation>每车次。留空则为每次电量除以平均功率。</translation></message>
<message><source>Of one visit. Blank is the visit's energy over one charger's power.</source><translation>每次的时长。留空则为每次电量除以单桩功率。</translation></message>
<message><source>Of that year's payments, at the start of the first year.</source><translation>当年收支折算到第一年年初的价值。</translation></message>
<message><source>Of the day's visits, on any scale.</source><translation>占全天到站量的份额，量纲不限。</translation></message>
<message><source>Of the distances and speeds that are shown. A figure that names no unit is still in km.</source><translation>用于显示的距离和速度。未注明单位的数值仍按公里计。</translation></message>
<message><source>Of the draws, those in which the plan breaks no limit.</source><translation>方案不违反任何约束的抽样所占比例。</translation></message>
<message><source>Of the draws, those in which the plan earns more than building nothing.</source><translation>各次抽样中，方案比不建站赚得多的比例。</translation></message>
<message><source>Of the drivers who come to them, {0} find them full and leave.</source><translation>到站的司机中有 {0} 因站点已满而离开。</translation></message>
<message><source>Of the figure assumed, where the net present value is 0.</source><translation>净现值为 0 时，占假定值的比例。</translation></message>
<message><source>Of the limits on totals, on spacing and on a station's load.</source><translation>指对总量、站距和单站负荷的约束。</translation></message>
<message><source>Of the log's visits, {0:,} are at stations that Sites does not list as yours: {1}. Add those that stand, since they draw drivers too.</source><translation>记录中有 {0} 次到访发生在站点表未列为自有的站点：{1}。请添加其中仍在运营的站点，因为它们也会吸引司机。</translation></message>
<message><source>Of the log's visits, {0:.0%} are at stations that Sites does not list as yours: {1}. Add those that stand, since they draw drivers too.</source><translation>记录中有 {0} 的充电发生在 Sites 未列为您所有的站点：{1}。请添加其中仍在运营的站点，因为它们同样吸引司机。</translation></message>
<message><source>Of the log's visits, {0} are at stations that Sites does not list as yours: {1}. Add those that stand, since they draw drivers too.</source><translation>记录中有 {0} 的充电发生在 Sites 未列为您所有的站点：{1}。请添加其中仍在运营的站点，因为它们同样吸引司机。</translation></message>
<message><source>Of the new rated power, on which the demand charge is paid.</source><translation>新增额定功率中须缴需量电费的比例。</translation></message>
<message><source>Of the outlay, paid by others. 0.3 is 30%.</source><translation>建设支出中由他方承担的比例。0.3 即 30%。</translation></message>
<message><source>Of the outlay. 0.05 is 5%.</source><translation>占建设支出的比例。0.05 即 5%。</translation></message>
<message><source>Of the scenarios that have a plan.</source><translation>占有方案的情景的比例。</translation></message>
<message><source>Of the station counts from {0} to {1}, {2} were tried.</source><translation>在 {0} 到 {1} 的站数中，尝试了 {2:t}。</translation></message>
<message><source>Of the swap vehicles, those that charge instead.</source><translation>换电车辆中改为充电的部分。</translation></message>
<message><source>Of the typical vehicle.</source><translation>典型车辆的电池容量。</translation></message>
<message><source>Of the use's visits, those that find a free socket in reach.</source><translation>该场景的充电需求中，能在可达范围内找到空闲桩的比例。</translation></message>
<message><source>Of the visits, those that go by a station's size, wherever it is.</source><translation>到站次数中，只按站点规模分配、与位置无关的部分。</translation></message>
<message><source>Of the whole station.</source><translation>整座站点。</translation></message>
<message><source>Of the whole station. Blank is the median of the other rivals.</source><translation>整站功率。留空则取其他竞争对手的中位数。</translation></message>
<message><source>Of this point's vehicles, those that charge in this way. Blank takes the share in Uses.</source><translation>该点车辆中以这种方式充电的比例。留空则取“充电场景”表中的比例。</translation></message>
<message><source>Of this point's visits, those out of reach or turned away.</source><translation>该点车次中无站可达或到站后流失的比例。</translation></message>
<message><source>Of this point's visits, those that we serve.</source><translation>该点车次中由我们服务的比例。</translation></message>
<message><source>Of what drivers pay, for the host, the card and the network.</source><translation>司机付费中分给场地方、支付渠道和平台的比例。</translation></message>
<message><source>Of what new stations sell later. Metered ones sold about 0.6.</source><translation>相对于新站点日后的销量。实测站点约为 0.6。</translation></message>
<message><source>Of x and y on a national grid, such as 27700. They are then turned into degrees.</source><translation>x 和 y 所用投影坐标系的代码，如 4547。坐标将转为经纬度。</translation></message>
<message><source>Of {0} plans, plan 1 has the highest score: {1:.3f}, against {2:.3f} for plan 2.</source><translation>在 {0} 个方案中，方案 1 得分最高，为 {1}；方案 2 为 {2}。</translation></message>
<message><source>On average, drivers go {0} and wait {1:.1f} minutes.</source><translation>司机平均行驶 {0}，等待 {1} 分钟。</translation></message>
<message><source>On stations left out of the fit, it misses by {0:.0%}: expect that at a new one. A guess in proportion to kW misses by {1:.0%}.</source><translation>在未参与拟合的站点上，偏差为 {0}：新站点的偏差也应与此相当。按 kW 比例估计的偏差为 {1}。</translation></message>
<message><source>On the figures assumed, the plan is worth {0} in today's money.</source><translation>按假设的数据，方案的净现值为 {0}。</translation></message>
<message><source>On the figures below, the plan holds every limit of the study.</source><translation>按下列数据，方案满足研究的全部限制。</translation></message>
<message><source>On the way to a station.</source><translation>前往站点途中的成本。</translation></message>
<message><source>On this link.</source><translation>此路段上的车速。</translation></message>
<message><source>One</source><translation>1</translation></message>
<message><source>One draw in twenty costs less.</source><translation>二十次抽样中有一次成本更低。</translation></message>
<message><source>One draw in twenty costs more. Infinite is overload.</source><translation>二十次抽样中有一次成本更高。无穷大表示过载。</translation></message>
<message><source>One draw in twenty earns less.</source><translation>二十次抽样中有一次赚得更少。</translation></message>
<message><source>One draw in twenty earns more.</source><translation>二十次抽样中有一次赚得更多。</translation></message>
<message><source>One draw in twenty leaves less unserved.</source><translation>二十次抽样中有一次未获服务的比例更低。</translation></message>
<message><source>One draw in twenty leaves more unserved.</source><translation>二十次抽样中有一次未获服务的比例更高。</translation></message>
<message><source>One driver in twenty waits longer.</source><translation>每二十位司机中有一位等得更久。</translation></message>
<message><source>One new station in ten pays back later.</source><translation>十个新站点中有一个回收更慢。</translation></message>
<message><source>One new station in ten pays back sooner.</source><translation>十个新站点中有一个回收更快。</translation></message>
<message><source>One new station in ten sells less.</source><translation>十个新站点中有一个售电更少。</translation></message>
<message><source>One new station in ten sells more.</source><translation>十个新站点中有一个售电更多。</translation></message>
<message><source>One station gets {0:,.0f} visits a day, too many for so long a run. {1}</source><translation>有一个站每天到站 {0} 次，无法仿真这么多天。{1:t}</translation></message>
<message><source>One that never does may be needed to shorten trips or waits, or to hold a limit.</source><translation>无法收回投入的站点，可能是为缩短行程或等候、或为满足限制而设。</translation></message>
<message><source>One way</source><translation>单行</translation></message>
<message><source>Only a file of rivals can have some rows marked as your own. Add it as rivals.</source><translation>只有竞争对手文件才能把部分行标为我方。请将其作为竞争对手添加。</translation></message>
<message><source>Only rows of demand can be counted. Add the file as demand.</source><translation>只有需求的行才能计数。请将该文件作为需求添加。</translation></message>
<message><source>Only the level of demand is fitted. The rest needs each station's power, and a study that allows choice.</source><translation>只拟合了需求水平。其余部分需要每个站点的功率，且研究须允许司机自行选择。</translation></message>
<message><source>Only {0:,} of the {1:,} rows of {2} find a match in {3}. Its '{4}' has {5}, where '{6}' has {7}. Join on two columns that hold the same ids.</source><translation>{2} 的 {1} 行中只有 {0} 行在 {3} 中找到对应。其“{4}”列为 {5:t}，而“{6}”列为 {7:t}。请按编号相同的两列关联。</translation></message>
<message><source>Open stations, existing ones included.</source><translation>开放的站点，含已有站点。</translation></message>
<message><source>Open to cars</source><translation>可行车</translation></message>
<message><source>Open to walkers</source><translation>可步行</translation></message>
<message><source>Opened</source><translation>新建</translation></message>
<message><source>Operating hours</source><translation>运营时长</translation></message>
<message><source>Or choose it with --sheet NAME.</source><translation>也可用 --sheet 名称 来选择。</translation></message>
<message><source>Or choose with --column {0}=HEADER.</source><translation>也可用 --column {0}=表头 来选择。</translation></message>
<message><source>Or say --decimal point, or --decimal comma.</source><translation>也可使用 --decimal point 或 --decimal comma。</translation></message>
<message><source>Or say which holds it with --column {0}=HEADER.</source><translation>也可用 --column {0}=表头 指明它在哪一列。</translation></message>
<message><source>Or swap bays. With none, the station has no queue.</source><translation>或换电工位数。没有则该站不排队。</translation></message>
<message><source>Or, if a column does count electric vehicles, give it the header vehicles.</source><translation>如果某一列确实是电动汽车数量，请把其表头改为“车辆数”。</translation></message>
<message><source>Organisation</source><translation>单位</translation></message>
<message><source>Other demand</source><translation>其他需求</translation></message>
<message><source>Other plans</source><translation>其他方案</translation></message>
<message><source>Our chargers, existing ones included.</source><translation>我方充电桩，含已有的。</translation></message>
<message><source>Our money</source><translation>自有资金</translation></message>
<message><source>Our stations</source><translation>我方站点</translation></message>
<message><source>Our stations serve {0} of all visits to a charger</source><translation>我方站点承担全部充电车次的 {0}</translation></message>
<message><source>Ours, existing ones included.</source><translation>我方站点，含已有站点。</translation></message>
<message><source>Outlay</source><translation>建设支出</translation></message>
<message><source>Outline</source><translation>轮廓</translation></message>
<message><source>Outside the districts</source><translation>各区之外</translation></message>
<message><source>Outside the limits of this report: {0}.</source><translation>不满足本报告的限制：{0}。</translation></message>
<message><source>Over building nothing.</source><translation>相对于不建站。</translation></message>
<message><source>Over the day.</source><translation>全天平均。</translation></message>
<message><source>Over which the investment is spread.</source><translation>投资分摊的年数。</translation></message>
<message><source>Over {0} years, it costs {1} more than it earns, in today's money.</source><translation>{0} 年内，成本现值比收益现值多 {1}。</translation></message>
<message><source>Over {0} years, it earns {1} more than it costs, in today's money.</source><translation>{0} 年内，收益现值比成本现值多 {1}。</translation></message>
<message><source>Own pull</source><translation>个体引力</translation></message>
<message><source>Paid once, for each new kW of rated power.</source><translation>每新增 1 kW 额定功率一次性支付。</translation></message>
<message><source>Paid once, from a new station to its substation.</source><translation>一次性支出，从新站到其变电站。</translation></message>
<message><source>Paper</source><translation>纸张</translation></message>
<message><source>Paren, State of the Industry, second quarter of 2025</source><translation>Paren 行业报告，2025 年第二季度</translation></message>
<message><source>Particles</source><translation>粒子数</translation></message>
<message><source>Passing trade</source><translation>过路客流</translation></message>
<message><source>Patience</source><translation>耐心</translation></message>
<message><source>Payback</source><translation>回收期</translation></message>
<message><source>Payback and net present value rest on the margin gained over building nothing, less running cost.</source><translation>回收期和净现值依据的是相对不建站增加的毛利，减去运营成本。</translation></message>
<message><source>Payback is the time until a station has earned back the money that we put into it.</source><translation>回收期是站点收回我方投入所需的时间。</translation></message>
<message><source>Payback, latest</source><translation>回收期上限</translation></message>
<message><source>Payback, soonest</source><translation>回收期下限</translation></message>
<message><source>Pays</source><translation>盈利</translation></message>
<message><source>Peak factor</source><translation>高峰系数</translation></message>
<message><source>Peak power</source><translation>峰值功率</translation></message>
<message><source>Peak wait</source><translation>高峰等候</translation></message>
<message><source>Penalties</source><translation>惩罚</translation></message>
<message><source>Penalty cost</source><translation>惩罚成本</translation></message>
<message><source>Permission denied</source><translation>没有权限</translation></message>
<message><source>Placement</source><translation>选址方式</translation></message>
<message><source>Places</source><translation>地点数</translation></message>
<message><source>Places are counted against the recommended plan.</source><translation>地点的增减是与推荐方案相比。</translation></message>
<message><source>Places gained</source><translation>新增的地点</translation></message>
<message><source>Places join the roads at</source><translation>地点接入路网的位置</translation></message>
<message><source>Places kept</source><translation>保留的地点</translation></message>
<message><source>Places lost</source><translation>去掉的地点</translation></message>
<message><source>Places with demand: {0}. Possible sites: {1}. Our existing stations: {2}. Rivals' stations: {3}.</source><translation>需求点 {0} 个，可选站址 {1} 个，我方已有站 {2} 座，竞争对手站 {3} 座。</translation></message>
<message><source>Plan</source><translation>方案</translation></message>
<message><source>Plan 1</source><translation>方案 1</translation></message>
<message><source>Plan 1 is proven to be the best possible.</source><translation>已证明方案 1 是最优解。</translation></message>
<message><source>Plan 1 keeps {0:,} of the {1:,} places of the earlier plan, and adds {2:,}.</source><translation>方案 1 保留了原方案 {1} 处中的 {0} 处，并新增 {2} 处。</translation></message>
<message><source>Plan in the report</source><translation>报告中的方案</translation></message>
<message><source>Plan {0}</source><translation>方案 {0}</translation></message>
<message><source>Plan {0} adds {1} to the {2:,} existing, and invests {3}.</source><translation>方案 {0} 在 {2} 座已有站点之外增建 {1:t}，投资 {3}。</translation></message>
<message><source>Plan {0} builds nothing.</source><translation>方案 {0} 不建任何站。</translation></message>
<message><source>Plan {0} builds {1} for {2}.</source><translation>方案 {0} 建 {1:t}，投资 {2}。</translation></message>
<message><source>Plan {0} holds its limits in {1:.1%} of the draws.</source><translation>方案 {0} 在 {1} 的抽样中满足约束。</translation></message>
<message><source>Plan {0} is the best ranked of those that hold most often, in {1:.1%}.</source><translation>在最常满足约束（{1}）的方案中，方案 {0} 排名最高。</translation></message>
<message><source>Plan {0} stays first while the weight of {1} is from {2:.1%} to {3:.1%}. It is {4:.1%} now.</source><translation>当{1:t}的权重在 {2} 到 {3} 之间时，方案 {0} 保持第一。目前为 {4}。</translation></message>
<message><source>Planned</source><translation>方案值</translation></message>
<message><source>Planned cost</source><translation>计划成本</translation></message>
<message><source>Planned profit</source><translation>计划利润</translation></message>
<message><source>Plans</source><translation>方案</translation></message>
<message><source>Plans 1 and 2</source><translation>方案 1 和 2</translation></message>
<message><source>Plans 1 to {0}</source><translation>方案 1 至 {0}</translation></message>
<message><source>Plans in each generation.</source><translation>每一代的方案数。</translation></message>
<message><source>Plans in each iteration.</source><translation>每次迭代的方案数。</translation></message>
<message><source>Plans in the swarm.</source><translation>群体中的方案数。</translation></message>
<message><source>Point {0} is sent to {1}</source><translation>需求点 {0} 被分配到 {1}</translation></message>
<message><source>Point {0} is sent to {1}, no {2} station.</source><translation>需求点 {0} 被派往 {1}，但它不是{2:t}站。</translation></message>
<message><source>Point {0} is sent to {1}, which has no station.</source><translation>需求点 {0} 被派往 {1}，但那里没有站。</translation></message>
<message><source>Point {0} is {1} {2} from its nearest site; max_distance is {3}.{4}</source><translation>需求点 {0} 距最近的站址 {1} {2:t}；而最大距离为 {3}。{4}</translation></message>
<message><source>Point {0} makes {1} visits a day ({2} vehicles), all to one station, and the largest has a capacity of {3} visits{4}. Split {5}, or allow larger stations.</source><translation>需求点 {0} 每天产生 {1} 车次（{2} 辆车），且都去同一个站，而最大的站只能服务 {3} 车次{4:t}。请拆分{5}，或允许更大的站。</translation></message>
<message><source>Point {0} {1}; max_distance is {2}.{3}</source><translation>需求点 {0} {1:t}；而最大距离为 {2}。{3}</translation></message>
<message><source>Points</source><translation>需求点数</translation></message>
<message><source>Points that lie in no area of the demand are left out: {0:,} of {1:,}.</source><translation>不在任何需求区域内的点已略去：{1} 个中的 {0} 个。</translation></message>
<message><source>Points to check</source><translation>需要核查的事项</translation></message>
<message><source>Population</source><translation>人口</translation></message>
<message><source>Population size</source><translation>种群规模</translation></message>
<message><source>Power</source><translation>功率</translation></message>
<message><source>Power of each charge point</source><translation>单桩功率</translation></message>
<message><source>Present value</source><translation>现值</translation></message>
<message><source>Price</source><translation>单价</translation></message>
<message><source>Prices</source><translation>价格</translation></message>
<message><source>Printed: {0} of {1} rows, and {2} of {3} columns.</source><translation>已打印 {1} 行中的 {0} 行，{3} 列中的 {2} 列。</translation></message>
<message><source>Profile counts its hours from 1 to 24, so each is read as the hour that ends then.</source><translation>“时段分布”表的小时从 1 数到 24，因此各行读作在该时刻结束的那一小时。</translation></message>
<message><source>Profile has other hours</source><translation>时段分布不同</translation></message>
<message><source>Profile lists {0} of the 24 hours{1}; the others have no arrivals.</source><translation>“时段分布”表{1}只列出了 24 小时中的 {0} 个，其余时段没有车辆到达。</translation></message>
<message><source>Profile now has the log's arrivals by hour.</source><translation>Profile 现已采用记录中各小时的到站量。</translation></message>
<message><source>Profit</source><translation>利润</translation></message>
<message><source>Profit as demand varies</source><translation>需求变动时的利润</translation></message>
<message><source>Profit is what a plan brings in, less the cost of building it, spread over its life.</source><translation>利润是方案带来的收益，减去按使用年限分摊的建设费用。</translation></message>
<message><source>Profit leaves out what the existing stations cost to run, so go by its change.</source><translation>利润未扣除已有站点的运营成本，请看它的变化量。</translation></message>
<message><source>Proven bound on the objective</source><translation>目标的已证界限</translation></message>
<message><source>Proven gap</source><translation>已证明的差距</translation></message>
<message><source>Proven lower bound</source><translation>已证明的下界</translation></message>
<message><source>Proven to be the best</source><translation>已证明最优</translation></message>
<message><source>Proven: no plan beats any of these.</source><translation>已证明：没有方案优于其中任何一个。</translation></message>
<message><source>Proves the very best plan. For small or simple studies.</source><translation>证明最优方案。适用于小型或简单的研究。</translation></message>
<message><source>Pull</source><translation>引力功率</translation></message>
<message><source>Purchase price</source><translation>购电价</translation></message>
<message><source>Put ({0}) or ({1}) in the header.</source><translation>请在表头加上 ({0}) 或 ({1})。</translation></message>
<message><source>Queue</source><translation>排队模型</translation></message>
<message><source>Raised for the number of pairs.</source><translation>已按比较对数校正。</translation></message>
<message><source>Range factor</source><translation>续航系数</translation></message>
<message><source>Rank</source><translation>排名</translation></message>
<message><source>Rank-sum tests</source><translation>秩和检验</translation></message>
<message><source>Ranked by {0}{1}: {2}.</source><translation>按{0:t}{1:t}排名：{2:t}。</translation></message>
<message><source>Ranked plans</source><translation>参与排名的方案数</translation></message>
<message><source>Ranking method</source><translation>排名方法</translation></message>
<message><source>Ranking needs a table of at least one row and one column, with a finite number in each cell.</source><translation>排序需要至少一行一列的表，且每个单元格都是有限的数。</translation></message>
<message><source>Ranks first</source><translation>排名第一</translation></message>
<message><source>Rate of return</source><translation>内部收益率</translation></message>
<message><source>Rated power</source><translation>额定功率</translation></message>
<message><source>Rated power that is added.</source><translation>新增的额定功率。</translation></message>
<message><source>Reach</source><translation>可达范围</translation></message>
<message><source>Reading</source><translation>正在读取</translation></message>
<message><source>Ready-made stations, for charging or for battery swap.</source><translation>定型的充电站或换电站。</translation></message>
<message><source>Recommended</source><translation>推荐方案</translation></message>
<message><source>Records of real visits, a row each, for a simulation or as observed figures.</source><translation>真实的充电记录，每次一行，用于仿真或作为观测数据。</translation></message>
<message><source>Remark</source><translation>备注</translation></message>
<message><source>Remote below</source><translation>偏远阈值</translation></message>
<message><source>Renewal</source><translation>更新</translation></message>
<message><source>Rent</source><translation>租金</translation></message>
<message><source>Repaying our money, with interest</source><translation>偿还自有投资及利息</translation></message>
<message><source>Replaces the battery's size and its two states of charge.</source><translation>取代电池容量以及到站、离站电量。</translation></message>
<message><source>Replaces the figure of its use, if that has sockets.</source><translation>若其场景为慢充，则替代该场景的数值。</translation></message>
<message><source>Replaces the setting for its demand points.</source><translation>对该区的需求点，取代全局设置。</translation></message>
<message><source>Replaces the setting for this use.</source><translation>在此场景中替代该设置。</translation></message>
<message><source>Replaces the setting here, and is added to a level's cost.</source><translation>在此取代同名设置，并加在等级造价之上。</translation></message>
<message><source>Replaces the setting here.</source><translation>在此处取代同名设置。</translation></message>
<message><source>Required and existing sites are open, excluded ones are not, and an existing level only grows.</source><translation>必建和已有站址须开放，禁建站址不开放，已有等级只升不降。</translation></message>
<message><source>Required sites</source><translation>必建站址</translation></message>
<message><source>Residual value</source><translation>残值</translation></message>
<message><source>Rest on</source><translation>依据</translation></message>
<message><source>Results are given for each.</source><translation>结果按各区分别给出。</translation></message>
<message><source>Results by district</source><translation>各区结果</translation></message>
<message><source>Results by target</source><translation>目标完成情况</translation></message>
<message><source>Results by use</source><translation>各场景结果</translation></message>
<message><source>Revenue</source><translation>收入</translation></message>
<message><source>Revenue share</source><translation>收入分成</translation></message>
<message><source>Rival</source><translation>对手</translation></message>
<message><source>Rival factor</source><translation>对手增长系数</translation></message>
<message><source>Rival's charge points</source><translation>竞争对手的充电桩数</translation></message>
<message><source>Rival's power</source><translation>竞争对手的功率</translation></message>
<message><source>Rival's pull</source><translation>对手引力功率</translation></message>
<message><source>Rivals' pull</source><translation>竞争对手引力</translation></message>
<message><source>Rivals' sockets</source><translation>竞争对手的慢充桩</translation></message>
<message><source>Road distance over straight-line distance.</source><translation>道路距离与直线距离之比。</translation></message>
<message><source>Roads: '{0}' may tell one-way streets, but its values are not known, so every street is two-way. Write yes, no or -1 under one_way.</source><translation>道路：“{0}”可能表示单行道，但其取值无法识别，因此所有街道都按双向处理。请在 one_way 列填写 yes、no 或 -1。</translation></message>
<message><source>Roads: in one_way, T is read as yes and F as no. If they are directions, write yes and -1.</source><translation>道路：“单行”列中，T 读作“是”，F 读作“否”。若它们表示方向，请写成 yes 和 -1。</translation></message>
<message><source>Roads: left out as not for cars or walkers: {0}.</source><translation>道路：因汽车和行人都不能通行而未计入：{0}。</translation></message>
<message><source>Roads: links that a car cannot both enter and leave are left out: {0:,} of {1:,}.</source><translation>道路：汽车不能既驶入又驶出的路段已略去：{1} 个中的 {0} 个。</translation></message>
<message><source>Roads: maxspeed gives no figure for {0}, so the setting speed holds there.</source><translation>道路：有 {0:t}的限速没有数值，因此采用设置中的车速。</translation></message>
<message><source>Roads: motorways and roundabouts are one-way unless they say otherwise: {0}.</source><translation>道路：高速公路和环岛若未另行说明即为单行：{0:t}。</translation></message>
<message><source>Roads: taken as straight, since their course is no WKT line between their nodes: {0}.</source><translation>道路：线形不是连接其两端路口的 WKT 线，因此按直线处理：{0:t}。</translation></message>
<message><source>Roads: {0:,} of the {1:,} links lie in small pieces. Lines meet only where they share a point: split them at their junctions in your GIS, or use an OpenStreetMap extract.</source><translation>道路：{1} 个路段中有 {0} 个位于零碎的小片路网。线只在共用的点上相连：请在 GIS 中于路口处打断，或使用 OpenStreetMap 数据。</translation></message>
<message><source>Roads: {0:,} of the {1:,} new links join nodes that the study links already, and drivers take the faster. If the file is a newer map of the same roads, replace, and do not add.</source><translation>道路：{1} 个新路段中有 {0} 个连接的路口已有路段相连，司机会走较快的一条。若该文件是同一路网的新版，请替换，而不要添加。</translation></message>
<message><source>Row {0} lies below the last filled one, so it cannot hold the headers.</source><translation>第 {0} 行在最后一个有内容的行之下，不可能是表头。</translation></message>
<message><source>Rows of {0}</source><translation>“{0:t}”表的行</translation></message>
<message><source>Rows that repeat an earlier one are left out: {0:,} ({1}).</source><translation>与前面的行重复的行已略去：{0} 行（{1}）。</translation></message>
<message><source>Runner-up</source><translation>备选</translation></message>
<message><source>Running cost</source><translation>运营成本</translation></message>
<message><source>Running cost and payback</source><translation>运营成本和回收期</translation></message>
<message><source>Runs</source><translation>运行</translation></message>
<message><source>Runs that found every plan of the exact front.</source><translation>找到精确前沿全部方案的运行次数。</translation></message>
<message><source>Runs within {0:.2%} of the best of all.</source><translation>与全局最好值相差 {0} 以内的运行次数。</translation></message>
<message><source>Safety against planned cost</source><translation>稳健性与计划成本</translation></message>
<message><source>Sales</source><translation>销售收入</translation></message>
<message><source>Sales are uncertain. The likely payback is {0}, and the likely net present value {1} to {2} {3}.</source><translation>售电量并不确定。回收期可能为 {0}，净现值可能为 {1} 至 {2} {3}。</translation></message>
<message><source>Sales in the first year</source><translation>首年销量系数</translation></message>
<message><source>Sales less electricity and revenue share.</source><translation>销售收入减去购电费和收入分成。</translation></message>
<message><source>Scaled</source><translation>归一化值</translation></message>
<message><source>Scenario</source><translation>情景</translation></message>
<message><source>Scenarios</source><translation>情景</translation></message>
<message><source>Scenarios: {0}</source><translation>情景分析：{0}</translation></message>
<message><source>Score</source><translation>得分</translation></message>
<message><source>Search</source><translation>搜索</translation></message>
<message><source>Seconds taken</source><translation>实际秒数</translation></message>
<message><source>Seed</source><translation>随机种子</translation></message>
<message><source>Selling price</source><translation>售电价</translation></message>
<message><source>Served by a new station.</source><translation>每座新站服务的车辆数。</translation></message>
<message><source>Served by any station.</source><translation>任一站点服务的车辆数。</translation></message>
<message><source>Service</source><translation>服务</translation></message>
<message><source>Service time</source><translation>服务时长</translation></message>
<message><source>Set count_charging_time to no</source><translation>请把“计入充电时间”设为“否”</translation></message>
<message><source>Set lost_trip_factor to 0 and use lost_visit_cost</source><translation>请把流失行程系数设为 0，并改用流失车次成本</translation></message>
<message><source>Set placement to anywhere</source><translation>请把选址方式设为“任意位置”</translation></message>
<message><source>Set placement to sites</source><translation>请把选址方式设为“候选站址”</translation></message>
<message><source>Set placement to sites, or remove this sheet.</source><translation>请把选址方式改为限于站址，或删除此表。</translation></message>
<message><source>Setting</source><translation>设置项</translation></message>
<message><source>Settings left at their defaults: {0}.</source><translation>使用默认值的设置：{0:t}。</translation></message>
<message><source>Settings that differ from their defaults.</source><translation>与默认值不同的设置。</translation></message>
<message><source>Settings: the note of objectives is a metric. In CSV, put quotes around the list.</source><translation>设置：“目标”的备注是一个指标名。在 CSV 中，请给列表加引号。</translation></message>
<message><source>Seven</source><translation>7</translation></message>
<message><source>Several rows of Sites answer to {0}, so those get no figures. Make them one row.</source><translation>Sites 中有多行对应 {0}，因此这些行没有得到数据。请把它们合为一行。</translation></message>
<message><source>Share</source><translation>占比</translation></message>
<message><source>Share for hosts, cards and networks</source><translation>场地方、支付和平台分成</translation></message>
<message><source>Share for {0}</source><translation>{0} 的比例</translation></message>
<message><source>Share moved to swap</source><translation>转为换电的比例</translation></message>
<message><source>Share of the demand with a station within each distance</source><translation>各距离内有站点的需求比例</translation></message>
<message><source>Shares of the visits follow other columns of Demand: {0}.</source><translation>部分到访按需求表的其他列分布：{0}。</translation></message>
<message><source>Shares of the visits that follow other columns of Demand, as in jobs = 0.3; shops = 0.2.</source><translation>按需求表其他列分布的到站量占比，例如 jobs = 0.3; shops = 0.2。</translation></message>
<message><source>Shares, trips and figures a year are means over the years.</source><translation>比例、行程和年度数值为各年的平均值。</translation></message>
<message><source>Sheet</source><translation>工作表</translation></message>
<message><source>Similarity</source><translation>相似度</translation></message>
<message><source>Simulate {0:,} days or fewer.</source><translation>请仿真不超过 {0} 天。</translation></message>
<message><source>Simulation: {0}</source><translation>仿真：{0}</translation></message>
<message><source>Site</source><translation>站址</translation></message>
<message><source>Site works</source><translation>场地工程</translation></message>
<message><source>Site {0} exists, but nothing says what stands there.</source><translation>站址 {0} 为已有，但没有说明其配置。</translation></message>
<message><source>Site {0} has more {1} than its {2} kW can serve in a day. Enter a mean day's, not a month's or a year's.</source><translation>站址 {0} 的{1:t}超过了其 {2} kW 一天的服务能力。请填写日均值，而不是月度或年度值。</translation></message>
<message><source>Site {0} has {1}, but it is no station of yours. Set its status to existing, or clear the cell.</source><translation>站址 {0} 填有{1:t}，但它不是您的已有站点。请将其状态设为已有，或清空该单元格。</translation></message>
<message><source>Site {0} holds {1} stations; it can hold one.</source><translation>站址 {0} 上有 {1} 座站；它只能有一座。</translation></message>
<message><source>Site {0} is a rival</source><translation>站址 {0} 是竞争对手</translation></message>
<message><source>Site {0} is a rival's, and the plan builds there.</source><translation>站址 {0} 属于竞争对手，而方案在此建站。</translation></message>
<message><source>Site {0} is excluded, and the plan builds there.</source><translation>站址 {0} 为禁建，而方案在此建站。</translation></message>
<message><source>Site {0} is of the use {1}, and this station of {2}. Choose a site of {2}.</source><translation>站址 {0} 属于场景 {1}，而此站点属于 {2}。请选择 {2} 的站址。</translation></message>
<message><source>Site {0} is required, and lies {1} {2} from the next site; max_spacing is {3}.</source><translation>站址 {0} 为必建，且距下一个站址 {1} {2:t}；而最大间距为 {3}。</translation></message>
<message><source>Site {0} is {1}, and the plan leaves it out.</source><translation>站址 {0} 为{1:t}，而方案漏掉了它。</translation></message>
<message><source>Sites</source><translation>候选站址</translation></message>
<message><source>Sites and levels</source><translation>站址与等级</translation></message>
<message><source>Sites are not ranked one by one where vehicles swap batteries. Try a station under What if.</source><translation>有换电车辆时，不对站址逐个排名。请在假设分析页中试加站点。</translation></message>
<message><source>Sites can be ranked once every visit has a station, and no queue is without end.</source><translation>须每个车次都有站可去、且没有无尽的排队，才能对站址排名。</translation></message>
<message><source>Sites chosen</source><translation>入选站址</translation></message>
<message><source>Sites has no rivals, so places far from your stations look unserved, and their forecasts are too high. Add other operators' stations, and fit again.</source><translation>站址表中没有竞争对手，因此远离您站点的地方看起来无人服务，其预测会偏高。请添加其他运营商的站点后重新拟合。</translation></message>
<message><source>Sites has rivals, so assignment is choice.</source><translation>“候选站址”表中有竞争对手，因此分配方式为“自选”。</translation></message>
<message><source>Sites in common</source><translation>相同站址数</translation></message>
<message><source>Sites in common are the stations that a plan shares with the recommended one.</source><translation>相同站址数指该方案与推荐方案共有的站点数。</translation></message>
<message><source>Sites kept</source><translation>相同站址数</translation></message>
<message><source>Sites lists no site for {0}, so the demand points are its sites.</source><translation>Sites 中没有 {0} 的站址，因此以需求点作为其站址。</translation></message>
<message><source>Sites lists only stations that stand, so every demand point is a candidate site.</source><translation>“候选站址”表中只有已建成的站点，因此每个需求点都是候选站址。</translation></message>
<message><source>Sites looks like a register of stations that stand ({0}), and each is read as an empty site. To use them as existing or as rivals, add the file with Add data, or evplanner import.</source><translation>候选站址表看起来是已建站点的名录（{0}），但每行都被当作空站址。要将其作为已有站点或竞争对手，请用“添加数据”或 evplanner import 添加该文件。</translation></message>
<message><source>Sites that cost more than the money that is left come later, by their gain for the money.</source><translation>超出剩余资金的站址排在后面，按单位投资的收益排序。</translation></message>
<message><source>Sites: candidates within {0:g} m of another are merged into it: {1:,}.</source><translation>站址：与其他站址相距不足 {0} 米而被合并的候选站址：{1}。</translation></message>
<message><source>Sites: capacity is read as the most visits a day. If it counts parking spaces, give it another header.</source><translation>候选站址：容量被读作每日最多车次。若它是车位数，请改用别的表头。</translation></message>
<message><source>Sites: charge points with no power are taken to be slow: {0:,}.</source><translation>站址：未填功率的充电桩按慢充计：{0}。</translation></message>
<message><source>Sites: kw counts only for rivals, and not for {0}.</source><translation>候选站址：功率只对竞争对手起作用，对{0:t} 不起作用。</translation></message>
<message><source>Sites: kw is blank for {0} ({1}). Each takes the median of the others, {2} kW.</source><translation>候选站址：有 {0:t}未填功率（{1:t}）。均按其他竞争对手的中位数 {2} kW 计。</translation></message>
<message><source>Sites: places at a junction or beside a main road are left out: {0:,}.</source><translation>站址：位于路口或主干道旁的位置已略去：{0}。</translation></message>
<message><source>Sites: points is blank for {0} ({1}). Each is taken to have {2} charge points.</source><translation>候选站址：有 {0:t}未填充电桩数（{1}）。各按 {2} 个充电桩计。</translation></message>
<message><source>Sites: rapid charge points are left out, since no use is rapid: {0:,}.</source><translation>站址：因没有快充场景而未计入的快充桩：{0}。</translation></message>
<message><source>Sites: rivals that are stations of your own are left out: {0:,}.</source><translation>候选站址：属于我方的站点已从竞争对手中去除：{0}。</translation></message>
<message><source>Sites: rows that are replaced: {0:,}. Rows of other kinds stay: {1:,}.</source><translation>候选站址：被替换的行：{0}。其他类别的行保留：{1}。</translation></message>
<message><source>Sites: rows that have the id and the place of one in the study update it: {0:,}.</source><translation>候选站址：编号和位置与已有站址相同的行已用于更新：{0}。</translation></message>
<message><source>Sites: the charge points go to the uses by their power: {0}.</source><translation>站址：充电桩按功率划分到各场景：{0}。</translation></message>
<message><source>Sites: the column use has no effect, since there is no sheet Uses.</source><translation>站址：由于没有“充电场景”表，“场景”列不起作用。</translation></message>
<message><source>Sites: the level or chargers of {0} are not used, since status is not existing.</source><translation>候选站址：{0:t} 的状态不是“已有”，其等级或桩数不予使用。</translation></message>
<message><source>Sites: {0:,} of the {1:,} new rows lie within {2:g} m of one that the study has. If both lists name the same places, they now count twice: replace, and do not add.</source><translation>候选站址：{1} 个新行中有 {0} 个距研究中已有的不到 {2} 米。若两份名录是同一批地点，现已重复计算：请替换，而不要添加。</translation></message>
<message><source>Six</source><translation>6</translation></message>
<message><source>Sizes and visits are those of {0}, and cost includes later enlargements.</source><translation>规模和车次为 {0} 年的数值，造价包含后续扩建。</translation></message>
<message><source>So much more driving halves a station's pull.</source><translation>车程每增加这么久，站点的引力减半。</translation></message>
<message><source>So the guess by kW does better than the fit. Use the fit for the level of demand, not to rank sites.</source><translation>可见按 kW 估计比拟合更准。请只用拟合来确定需求水平，不要用它给站址排序。</translation></message>
<message><source>Sockets</source><translation>慢充桩</translation></message>
<message><source>Sockets needed</source><translation>所需慢充桩</translation></message>
<message><source>Sold to the visits that it serves.</source><translation>售给本站所服务的车次。</translation></message>
<message><source>Solved by {0}, seed {1}, with {2} each.</source><translation>求解器 {0}，随机种子 {1}，每个情景{2:t}。</translation></message>
<message><source>Solved by {0}, seed {1}, with {2}, in {3:.1f} s.</source><translation>求解器 {0}，随机种子 {1}，{2:t}，用时 {3} 秒。</translation></message>
<message><source>Solver</source><translation>求解器</translation></message>
<message><source>Solvers</source><translation>求解器</translation></message>
<message><source>Solvers compared: {0}</source><translation>求解器比较：{0}</translation></message>
<message><source>Some rows have '{0}' under '{1}', and would count as electric vehicles. Keep only the electric ones.</source><translation>有些行的“{1}”列为“{0}”，却会被计为电动汽车。请只保留电动的行。</translation></message>
<message><source>Some stations sold more than the charger {0} can deliver, so its mean_kw is raised to {1}. Check their records and their counts of chargers.</source><translation>有些站点的销量超过充电桩 {0} 所能提供的电量，因此其 mean_kw 已提高到 {1}。请核对这些站点的记录和充电桩数量。</translation></message>
<message><source>Source</source><translation>来源</translation></message>
<message><source>Spacing</source><translation>间距</translation></message>
<message><source>Spare power</source><translation>剩余容量</translation></message>
<message><source>Speed</source><translation>车速</translation></message>
<message><source>Spent</source><translation>当年投资</translation></message>
<message><source>Spread</source><translation>标准差</translation></message>
<message><source>Spread of visit lengths</source><translation>充电时长离散度</translation></message>
<message><source>Stand-in</source><translation>暂定值</translation></message>
<message><source>Stand-ins that follow the study's other settings are written in: {0}.</source><translation>已按研究的其他设置写入暂定值：{0:t}。</translation></message>
<message><source>Stand-ins, not yet confirmed for this place: {0} of the {1} figures in the last part.</source><translation>最后一部分的 {1} 项数据中，有 {0} 项是尚未针对本地核实的暂定值。</translation></message>
<message><source>Stand-ins: not yet your own figures</source><translation>暂定值：还不是您自己的数据</translation></message>
<message><source>Stands in for blank vehicles, by cars_per_person and ev_share.</source><translation>车辆数留空时，按人均汽车数和电动汽车占比换算。</translation></message>
<message><source>Starting figure: {0}</source><translation>初始数据：{0}</translation></message>
<message><source>Station close by</source><translation>附近有站</translation></message>
<message><source>Station cost</source><translation>建站年成本</translation></message>
<message><source>Station cost and net present value</source><translation>建站年成本和净现值</translation></message>
<message><source>Station cost plus user cost.</source><translation>建站年成本加用户成本。</translation></message>
<message><source>Station counts</source><translation>站数种类</translation></message>
<message><source>Station {0} at {1:g}, {2:g} lies outside the demand's extent, {3}.</source><translation>位于 {1}, {2} 的站点 {0} 超出了需求范围 {3}。</translation></message>
<message><source>Station {0} exists and is not enlarged, so there is no work to move to another year.</source><translation>站点 {0} 已存在且未扩建，没有可改期的工程。</translation></message>
<message><source>Station {0} exists, so it stays open in every plan.</source><translation>站点 {0} 已存在，在任何方案中都保持开放。</translation></message>
<message><source>Station {0} has no chargers.</source><translation>站点 {0} 没有充电桩。</translation></message>
<message><source>Station {0} has the level {1}, which is of another use than its site.</source><translation>站点 {0} 的等级 {1} 与其站址不属于同一场景。</translation></message>
<message><source>Station {0} has {1} chargers; max_chargers is {2:.0f}.</source><translation>站点 {0} 有 {1} 个充电桩；而车位上限为 {2}。</translation></message>
<message><source>Station {0} has {1} {2}; the most allowed is {3}.</source><translation>站点 {0} 有 {1} {2}；最多允许 {3} 个。</translation></message>
<message><source>Station {0} has {1} {2}; {3}.</source><translation>站点 {0} 有 {1} 个 {2}；{3:t}。</translation></message>
<message><source>Station {0} is a rival's. To build there, change its status in Sites.</source><translation>站点 {0} 属于竞争对手。若要在此建站，请在“候选站址”表中更改其状态。</translation></message>
<message><source>Station {0} is changed, and its may_grow is no.</source><translation>站点 {0} 被改动，而它不可扩建。</translation></message>
<message><source>Station {0} stands as {1} in {2}</source><translation>站点 {0} 在 {2} 年为 {1}</translation></message>
<message><source>Station {0} stands as {1}, and cannot grow into {2}.</source><translation>站点 {0} 现为 {1}，不能扩建为 {2}。</translation></message>
<message><source>Station {0} stands on no site, and placement is sites.</source><translation>站点 {0} 不在任何站址上，而选址方式为限于站址。</translation></message>
<message><source>Station {0} stood as {1}</source><translation>站点 {0} 原为 {1}</translation></message>
<message><source>Station {0} {1}, so its queue never clears.{2}</source><translation>站点 {0} {1:t}，因此排队永远不会消散。{2}</translation></message>
<message><source>Station {0} {1}; {2} is {3}.{4}</source><translation>站点 {0} {1:t}；而{2:t}为 {3}。{4}</translation></message>
<message><source>Station: {0}</source><translation>站点：{0}</translation></message>
<message><source>Stations</source><translation>站点数</translation></message>
<message><source>Stations in the best plan</source><translation>最佳方案的站点数</translation></message>
<message><source>Stations keep their designs, and drivers the stations they are sent to.</source><translation>各站保持其配置，司机仍去被分配的站。</translation></message>
<message><source>Stations keep their designs.</source><translation>各站保持其配置。</translation></message>
<message><source>Stations of your own</source><translation>我方站点</translation></message>
<message><source>Stations that are now existing, or larger: {0:,}. The budgets are lower by their {1}.</source><translation>现已建成或扩建的站点：{0}。预算已扣除其 {1}。</translation></message>
<message><source>Stations that can serve {0} visits a day {1}</source><translation>每天能服务 {0} 车次的站{1:t}</translation></message>
<message><source>Stations that differ</source><translation>有差别的站点</translation></message>
<message><source>Stations that grow in that year.</source><translation>当年扩建的站点。</translation></message>
<message><source>Stations this near to each other must form one network.</source><translation>相距不超过此距离的站点须连成一个网络。</translation></message>
<message><source>Stations with no charger of a type that the study buys may not grow: {0:,}. To allow it, clear their may_grow.</source><translation>没有可购类型充电桩的站点不可扩建：{0}。如要允许，请清空其“可扩建”。</translation></message>
<message><source>Stations with observed figures</source><translation>有观测数据的站点</translation></message>
<message><source>Stations {0} and {1} are {2} {3} apart; min_spacing is {4}.{5}</source><translation>站点 {0} 与 {1} 相距 {2} {3:t}；而最小间距为 {4}。{5}</translation></message>
<message><source>Status</source><translation>状态</translation></message>
<message><source>Steepness</source><translation>陡度</translation></message>
<message><source>Stopped before anything was fitted.</source><translation>尚未完成拟合即已停止。</translation></message>
<message><source>Stopped early</source><translation>提前停止</translation></message>
<message><source>Stopped early.</source><translation>已提前停止。</translation></message>
<message><source>Stopped early: only the finished runs are counted.</source><translation>已提前停止：只统计已完成的运行。</translation></message>
<message><source>Stopped early: only the finished stations are counted.</source><translation>已提前停止：只统计已完成的站点。</translation></message>
<message><source>Stopped. Nothing was changed.</source><translation>已停止。未作任何更改。</translation></message>
<message><source>Stress test: {0}</source><translation>压力测试：{0}</translation></message>
<message><source>Study</source><translation>研究</translation></message>
<message><source>Subsidy</source><translation>补贴比例</translation></message>
<message><source>Substation</source><translation>变电站</translation></message>
<message><source>Substation loads</source><translation>变电站新增负荷</translation></message>
<message><source>Substation {0}</source><translation>变电站 {0}</translation></message>
<message><source>Such a run also ends after this many generations with no gain.</source><translation>连续这么多代没有改进时也会结束。</translation></message>
<message><source>Sum the demand by district.</source><translation>请按片区汇总需求。</translation></message>
<message><source>Swap site</source><translation>换电站址</translation></message>
<message><source>Swap vehicles</source><translation>换电车辆数</translation></message>
<message><source>TOPSIS score</source><translation>TOPSIS 得分</translation></message>
<message><source>TOPSIS with</source><translation>TOPSIS 及</translation></message>
<message><source>Take a smaller area, or only the main roads.</source><translation>请缩小范围，或只取主要道路。</translation></message>
<message><source>Take a smaller area.</source><translation>请缩小范围。</translation></message>
<message><source>Taken as given, with no detour.</source><translation>按所给数值使用，不乘绕行系数。</translation></message>
<message><source>Taken to be out of service, and left out, since they sold nothing: {0}.</source><translation>以下站点没有任何售电量，视为停运，未参与拟合：{0}。</translation></message>
<message><source>Target</source><translation>目标</translation></message>
<message><source>Target for {0}</source><translation>目标 {0}</translation></message>
<message><source>Targets</source><translation>规划目标</translation></message>
<message><source>That breaks no limit where waiting places are few: the drivers who find none are lost.</source><translation>等候车位有限时这不违反约束：没有车位的司机会流失。</translation></message>
<message><source>That column has {0}.</source><translation>该列的取值有 {0}。</translation></message>
<message><source>That counts interest of {0} a year, and the payback counts none.</source><translation>这里按每年 {0} 计息，而回收期不计利息。</translation></message>
<message><source>That counts {0} for what the equipment is still worth at the end.</source><translation>其中计入了期末设备残值 {0}。</translation></message>
<message><source>That is from {0} to {1}.</source><translation>即从 {0} 到 {1}。</translation></message>
<message><source>That is too few stations to tell: with none left out, nothing tests the fit.</source><translation>站点太少，无法判断：没有留出的站点可用来检验拟合。</translation></message>
<message><source>That of its site.</source><translation>即其站址的场景。</translation></message>
<message><source>That of plan 1 is within {0}.</source><translation>方案 1 相差不超过 {0}。</translation></message>
<message><source>That of the worst-served district.</source><translation>覆盖最差的行政区的覆盖率。</translation></message>
<message><source>That share is the mean over the years.</source><translation>该份额是各年的平均值。</translation></message>
<message><source>That spacing gives {0:,} points, and the limit is {1:,}. Enter a wider one.</source><translation>该间距会产生 {0} 个点，上限为 {1}。请填写更大的间距。</translation></message>
<message><source>That year's own. Blank takes vehicles, or population.</source><translation>当年的数值。留空则取车辆数或人口。</translation></message>
<message><source>The Dask scheduler at {0} has no workers. Start some, with evplanner installed.</source><translation>{0} 的 Dask 调度器没有工作进程。请启动一些，并装好 evplanner。</translation></message>
<message><source>The assignment leaves out {0}; there the rule for {1} applies.</source><translation>分配表漏掉了 {0:t}；这些点按“{1:t}”规则分配。</translation></message>
<message><source>The average trip to a station is {0}</source><translation>到站的平均行程为 {0}</translation></message>
<message><source>The average wait at our stations is {0}.</source><translation>我方站点的平均等候时间为 {0}。</translation></message>
<message><source>The best plans in seconds, for any study.</source><translation>数秒内给出最好的方案，适用于任何研究。</translation></message>
<message><source>The best plans that are kept, and bred from.</source><translation>保留并用于繁殖的最好方案。</translation></message>
<message><source>The best plans that are kept.</source><translation>保留的最好方案。</translation></message>
<message><source>The best plans, whose stations make the gene clusters.</source><translation>用其站点构成基因簇的最好方案。</translation></message>
<message><source>The best so far, in the median run.</source><translation>中位运行到当时为止的最好值。</translation></message>
<message><source>The bound is too loose here to prove how near the plans are to the best possible.</source><translation>此处的界太宽，无法证明方案与最优解有多接近。</translation></message>
<message><source>The chance that a child mutates.</source><translation>子代发生变异的概率。</translation></message>
<message><source>The chance that a gene mutates.</source><translation>基因发生变异的概率。</translation></message>
<message><source>The chance that a pair is crossed.</source><translation>一对个体发生交叉的概率。</translation></message>
<message><source>The chance that it loses money is {0}.</source><translation>亏损的概率{0}。</translation></message>
<message><source>The cheapest station costs</source><translation>最便宜的站也需</translation></message>
<message><source>The column '{0}' has no figure above 0. Fill it in, or do without it.</source><translation>列“{0}”中没有大于 0 的数值。请填写，或不使用该列。</translation></message>
<message><source>The column '{0}' is chosen for two fields. Give each its own.</source><translation>“{0}”列被选给了两个字段。请为每个字段各选一列。</translation></message>
<message><source>The column '{0}' is not understood.{1} Correct it, or remove it.</source><translation>无法识别“{0}”列。{1}请更正或删除。</translation></message>
<message><source>The column {0} helps: {1:.0%} of the visits follow it.</source><translation>列 {0} 有帮助：{1} 的到站量按它分布。</translation></message>
<message><source>The columns appeal and elsewhere count only where assignment is choice.</source><translation>“吸引力”和“别处充电引力”两列只在自选方式下起作用。</translation></message>
<message><source>The columns {0} could each be {1}. Keep one.</source><translation>{0:t} 这几列都可能是{1:t}。请只保留一个。</translation></message>
<message><source>The columns {0} could each count the electric vehicles. Choose one.</source><translation>{0} 这几列都可能是电动汽车数。请选择其中一列。</translation></message>
<message><source>The cost of the km driven to a station.</source><translation>前往站点所行驶里程的成本。</translation></message>
<message><source>The coverage is {0}</source><translation>覆盖率为 {0}</translation></message>
<message><source>The data and the method</source><translation>数据与方法</translation></message>
<message><source>The days are {0}. Enter a whole number from 1 to {1:,}.</source><translation>天数为 {0}。请输入介于 1 和 {1} 之间的整数。</translation></message>
<message><source>The days out of service, or before opening, are not counted at {0}.</source><translation>{0}停运或开业之前的天数未计入。</translation></message>
<message><source>The decimal mark is '.' or ',', and the header row is a row's number, or 0 for none.</source><translation>小数点只能是“.”或“,”；表头行是行号，没有表头则为 0。</translation></message>
<message><source>The demand lies in the high Arctic. If it should not, longitude and latitude are swapped.</source><translation>需求位于北极地区。若不应如此，则经度和纬度写反了。</translation></message>
<message><source>The demand needs a station</source><translation>需求至少需要一座站</translation></message>
<message><source>The discount rate at which net present value is 0.</source><translation>使净现值为 0 的折现率。</translation></message>
<message><source>The discounted gains less the investment.</source><translation>折现后的收益减去投资。</translation></message>
<message><source>The district '{0}' is named only once. Did you mean {1}?</source><translation>行政区“{0}”只出现了一次。您是指 {1} 吗？</translation></message>
<message><source>The error is the sum of the misses over the sum of what was observed.</source><translation>误差是各站偏差之和除以实测值之和。</translation></message>
<message><source>The existing stations alone would serve more visits than this plan, with their drivers directed well. Check where this plan sends drivers.</source><translation>若合理引导司机，仅靠现有站点就能比此方案服务更多车次。请检查此方案把司机分配到了哪里。</translation></message>
<message><source>The experiments of {0}</source><translation>{0:t} 的实验</translation></message>
<message><source>The figure that is limited.</source><translation>受限制的指标。</translation></message>
<message><source>The figures assumed</source><translation>采用的数据</translation></message>
<message><source>The figures in {0} are no places in {1}. Check its coordinate system.</source><translation>{0} 中的数字不是 {1} 下的位置。请检查其坐标系。</translation></message>
<message><source>The figures that the plan was made under cannot be read.</source><translation>无法读取制定此方案时所用的数据。</translation></message>
<message><source>The figures that the plan was made under cannot be read. {0}</source><translation>无法读取制定此方案时所用的数据。{0:t}</translation></message>
<message><source>The figures under '{0}' are very large for {1}. Put ({2}) or ({1}) in the header.</source><translation>“{0}”下的数值对于{1:t}而言过大。请在表头加上 ({2}) 或 ({1})。</translation></message>
<message><source>The file gives {0}, but Demand counts {1}. Choose the column that has the new {1}, or remove that column from Demand.</source><translation>文件给出的是{0:t}，而“需求”表统计的是{1:t}。请选择含有新{1:t}的列，或从“需求”表中删除该列。</translation></message>
<message><source>The file has nothing but codes. Choose one that has figures too.</source><translation>文件中只有代码。请选择同时含有数据的文件。</translation></message>
<message><source>The file has nothing that the study lacks.</source><translation>文件中没有研究所缺的内容。</translation></message>
<message><source>The filled ones are {0}.</source><translation>有内容的是 {0}。</translation></message>
<message><source>The filter on '{0}' leaves no row. Widen it.</source><translation>按“{0}”筛选后没有剩下任何行。请放宽条件。</translation></message>
<message><source>The first phase, in {0}, is work at {1}, for {2}.</source><translation>第一期在 {0} 年，涉及 {1}，费用为 {2}。</translation></message>
<message><source>The first row must hold the headers setting and value.</source><translation>第一行须为表头“设置项”和“值”。</translation></message>
<message><source>The first {0} are too close to call, and another search could reorder them.</source><translation>前 {0} 个方案难分高下，再次搜索可能改变其次序。</translation></message>
<message><source>The first {0} years are shown.</source><translation>仅列出前 {0} 年。</translation></message>
<message><source>The fit's forecasts for them add up to {0:.0%} of what they sold. Of the stations, {1:.0%} lay in their likely range.</source><translation>拟合对这些站点的预测合计为其实际售电量的 {0}。{1} 的站点落在其可能范围内。</translation></message>
<message><source>The fitted settings are {0}.</source><translation>拟合后的设置为 {0}。</translation></message>
<message><source>The folder {0} has no demand.csv. Add one, or name the file that holds the demand.</source><translation>文件夹 {0} 中没有 demand.csv。请添加，或指定含有需求的文件。</translation></message>
<message><source>The front of the median run</source><translation>中位运行的前沿</translation></message>
<message><source>The header '{0}' has a semicolon. Rename it to weigh it.</source><translation>表头“{0}”含有分号。请改名后再加权。</translation></message>
<message><source>The highest quarter of an hour in a mean month.</source><translation>各月最高 15 分钟平均功率的均值。</translation></message>
<message><source>The hourly queue overstates waits, and so buys too many chargers. Set queue to continuous, and run again.</source><translation>逐时稳态模型高估等候时间，因而会多配充电桩。请将排队模型设为连续，再重新运行。</translation></message>
<message><source>The hours to deliver a day's energy are {0}</source><translation>供应一天电量需 {0} 小时</translation></message>
<message><source>The investment in that year, at its prices.</source><translation>按当年价格计的投资。</translation></message>
<message><source>The investment is {0}</source><translation>投资为 {0}</translation></message>
<message><source>The investment spread over its life, plus running cost.</source><translation>投资按使用年限分摊，加上运营成本。</translation></message>
<message><source>The junctions of a road network.</source><translation>路网的路口。</translation></message>
<message><source>The layer '{0}' of {1} is empty. Choose another layer, or another extract.</source><translation>{1} 的图层“{0}”是空的。请选择其他图层或其他数据。</translation></message>
<message><source>The least total cost of up to {0} runs. The parts before it are those of irdpso's plan.</source><translation>至多 {0} 次运行中的最低总成本。其前各项是 irdpso 方案的分项。</translation></message>
<message><source>The length of a run that is given no time or iterations.</source><translation>未给定时长或迭代次数时的运行长度。</translation></message>
<message><source>The level '{0}' cannot be left out, since a station in Sites has it.</source><translation>不能排除等级“{0}”，因为已有站点在使用它。</translation></message>
<message><source>The level of an existing station.</source><translation>已有站点的等级。</translation></message>
<message><source>The likeliest of our stations.</source><translation>我方站点中最可能去的一座。</translation></message>
<message><source>The limit that it breaks most is {0}.</source><translation>它最常违反的约束是{0:t}。</translation></message>
<message><source>The links of a road network. Of speed, congestion and flow, the first one given counts.</source><translation>路网的路段。车速、拥堵系数和车流量中，以最先给出者为准。</translation></message>
<message><source>The local time, with or without its date.</source><translation>当地时间，可带或不带日期。</translation></message>
<message><source>The log covers a single day, which says too little. Export four weeks or more.</source><translation>记录只涵盖一天，不足以说明问题。请导出四周或更长时间的记录。</translation></message>
<message><source>The log covers {0:,} days. A whole year evens out the seasons.</source><translation>记录涵盖 {0} 天。一整年的记录可以消除季节的影响。</translation></message>
<message><source>The log covers {0} days. A whole year evens out the seasons.</source><translation>记录涵盖 {0} 天。一整年的记录可以消除季节的影响。</translation></message>
<message><source>The log has less than a week, or nothing, of {0}. Nothing changes there.</source><translation>{0}的记录不足一周或没有记录，其数据保持不变。</translation></message>
<message><source>The log has no column kwh, so it gives only visits. {0}</source><translation>记录中没有 kwh 列，因此只能得到充电次数。{0}</translation></message>
<message><source>The log matches none of your stations. Under '{0}' it has {1}. Give each station its own such name in a column of Sites, and the status existing.</source><translation>记录与您的任何站点都不匹配。“{0}”列中是 {1}。请在 Sites 的某一列中为每个站点填写其对应名称，并把状态设为 existing。</translation></message>
<message><source>The log's times are in UTC, so Profile stays as it is. It needs local times.</source><translation>记录中的时间是 UTC，因此 Profile 保持不变。它需要当地时间。</translation></message>
<message><source>The longest trip that anyone makes.</source><translation>所有人当中最长的行程。</translation></message>
<message><source>The map leaves out text that this computer has no font for: {0}.</source><translation>本机缺少字体，地图上略去了这些文字：{0}。</translation></message>
<message><source>The market's stand-ins follow it. Your own figures are not converted.</source><translation>市场暂定值随货币而变。您自己的数值不做换算。</translation></message>
<message><source>The mean over runs of the front's least.</source><translation>前沿最小值在各次运行中的平均值。</translation></message>
<message><source>The mean over runs, for the first plan by entropy weights.</source><translation>按熵权排第一的方案在各次运行中的平均值。</translation></message>
<message><source>The mean total cost of the draws that hold.</source><translation>满足约束的各次抽样的平均总成本。</translation></message>
<message><source>The mean trip to a station.</source><translation>前往站点的平均行程。</translation></message>
<message><source>The mean visit lasts {0:.1f} minutes. If those are hours, put (h) in the header.</source><translation>平均每次时长为 {0} 分钟。如果单位是小时，请在表头加上 (h)。</translation></message>
<message><source>The mean wait for a charger.</source><translation>等候充电桩的平均时间。</translation></message>
<message><source>The mean, of the drivers who stay.</source><translation>留下的司机的平均值。</translation></message>
<message><source>The model agrees with the simulation at every station.</source><translation>模型与仿真在每个站点都一致。</translation></message>
<message><source>The model differs from the simulation at {0:,} of {1}.</source><translation>模型与仿真在 {1:t}中的 {0} 个不一致。</translation></message>
<message><source>The model differs where, beyond the 95% interval, its wait is off by over {0:.0%} and over a minute, or its share turned away by over {1:.0f} points.</source><translation>不一致是指：在 95% 置信区间之外，等候偏差超过 {0} 且超过一分钟，或流失比例偏差超过 {1} 个百分点。</translation></message>
<message><source>The model gives your existing stations {0} times the visits that you observed there, so its earnings are off too. Fit it to your stations first.</source><translation>模型给已有站点的到站量是实测值的 {0} 倍，因此收益也不可靠。请先按您的站点拟合。</translation></message>
<message><source>The model has no competitor: the plan's stations serve all the demand.</source><translation>模型中没有竞争者：全部需求都由方案中的站点服务。</translation></message>
<message><source>The model pools a station's chargers at their mean rate. In the simulation, a driver takes the quickest that is free.</source><translation>模型按平均速率合并一个站的各类充电桩。仿真中，司机使用空闲桩里最快的一个。</translation></message>
<message><source>The model says that a queue never clears.</source><translation>模型认为有队列永远排不完。</translation></message>
<message><source>The model says {0:.1%}.</source><translation>模型给出 {0}。</translation></message>
<message><source>The model says {0:.1f}.</source><translation>模型给出 {0}。</translation></message>
<message><source>The model sends no visit to any observed station. Check their coordinates and reach_minutes.</source><translation>模型没有向任何有实测数据的站点分配到站。请核对它们的坐标和最长行驶时间。</translation></message>
<message><source>The money spent in the first {0} is back by then, and earnings pay for the later work.</source><translation>最初 {0} 内投入的资金届时即可收回，之后的工程由收益支付。</translation></message>
<message><source>The money that comes free then. What is not spent carries over.</source><translation>当年可用的资金。未用完的结转到以后。</translation></message>
<message><source>The most chargers that the site has room for.</source><translation>该站址最多能容纳的充电桩数。</translation></message>
<message><source>The most investment at its sites.</source><translation>该区各站址的投资上限。</translation></message>
<message><source>The most investment.</source><translation>投资的上限。</translation></message>
<message><source>The most new power at its sites. Blank is no limit.</source><translation>其供电站址的新增功率上限。留空表示不限。</translation></message>
<message><source>The most power of all stations together.</source><translation>所有站点功率之和的上限。</translation></message>
<message><source>The most power that the grid gives here.</source><translation>电网在此可提供的最大功率。</translation></message>
<message><source>The most that a gene moves in a step, as a share of its range.</source><translation>基因每步的最大移动量，占其范围的比例。</translation></message>
<message><source>The most that are tried, spread over their range.</source><translation>最多尝试几种，在范围内均匀分布。</translation></message>
<message><source>The most that one socket serves. With a figure here nobody queues: people take any free socket in reach.</source><translation>一个慢充桩最多服务的次数。填写后不再排队：人们使用可达范围内任一空闲的桩。</translation></message>
<message><source>The most that the search keeps busy. Blank is all, up to eight.</source><translation>搜索最多占用的核心。留空为全部，至多八个。</translation></message>
<message><source>The most visits here. Replaces the level's.</source><translation>此处的到站量上限。取代等级的容量。</translation></message>
<message><source>The most visits.</source><translation>到站量的上限。</translation></message>
<message><source>The name '{0}' is also in {1}. Give each use its own.</source><translation>名称“{0}”也出现在 {1:t}。请为每个场景取不同的名称。</translation></message>
<message><source>The name '{0}' would be mistaken for another column. Choose another name.</source><translation>名称“{0}”会与另一列混淆。请换一个名称。</translation></message>
<message><source>The name is '{0}'. Give it a letter or a digit, and no , or ;.</source><translation>名称为“{0}”。名称须含文字或数字，且不能有逗号或分号。</translation></message>
<message><source>The nearest miss that was found</source><translation>已找到的最接近的方案</translation></message>
<message><source>The nearest point of a link, or the nearest node. Blank is link.</source><translation>路段上的最近点，或最近的路口。留空为路段。</translation></message>
<message><source>The nearest site is {0} from the middle of the demand. Check the sites' coordinates.</source><translation>最近的站址距需求中心 {0}。请检查站址的坐标。</translation></message>
<message><source>The nearest station of any operator is on average {0} away</source><translation>到任一运营商最近站点的平均距离为 {0}</translation></message>
<message><source>The net present value, with the same stations and all else as it is.</source><translation>站点和其他条件不变时的净现值。</translation></message>
<message><source>The new power is {0} kW</source><translation>新增功率为 {0} kW</translation></message>
<message><source>The number of charge points is {0}</source><translation>充电枪数为 {0}</translation></message>
<message><source>The number of draws is {0}. Give a whole number from 1 to {1:,}.</source><translation>抽样次数为 {0}。请给出介于 1 和 {1} 之间的整数。</translation></message>
<message><source>The number of runs is {0}. Give a whole number from 1 to {1:,}.</source><translation>运行次数为 {0}。请给出介于 1 和 {1} 之间的整数。</translation></message>
<message><source>The number of stations is {0}</source><translation>站数为 {0}</translation></message>
<message><source>The numbers are those of the list “What to build”.</source><translation>编号与“建设清单”一致。</translation></message>
<message><source>The objective {0} needs a radius. Set cover_radius, the longest trip that counts as close.</source><translation>目标“{0:t}”需要覆盖半径。请设置覆盖半径，即算作就近的最长行程。</translation></message>
<message><source>The objective {0} needs districts. Give Demand a column district.</source><translation>优化目标 {0:t} 需要分区。请在“需求”表中添加“行政区”列。</translation></message>
<message><source>The options side by side</source><translation>备选方案对比</translation></message>
<message><source>The other plans</source><translation>其他方案</translation></message>
<message><source>The parameter {0} is for {1}, which is not among the solvers. Add it, or drop this.</source><translation>参数 {0} 属于 {1}，但所选求解器中没有它。请添加该求解器，或去掉此参数。</translation></message>
<message><source>The part of the outlay that others pay.</source><translation>建设支出中由他方承担的部分。</translation></message>
<message><source>The plan breaks {0}. {1}</source><translation>方案违反了约束“{0:t}”。{1:t}</translation></message>
<message><source>The plan builds no new station at {0}. Choose one that it does.</source><translation>方案在 {0} 没有新建站点。请选择一个新建站点。</translation></message>
<message><source>The plan builds nothing at {0}. Choose a station that is new or enlarged.</source><translation>方案在 {0} 没有建设内容。请选择新建或扩建的站点。</translation></message>
<message><source>The plan builds nothing for {0}.</source><translation>本方案不为 {0} 建设任何设施。</translation></message>
<message><source>The plan builds nothing here.</source><translation>方案在此不建站。</translation></message>
<message><source>The plan builds nothing, so there is nothing to mark as built.</source><translation>方案没有建设内容，因此无可标记。</translation></message>
<message><source>The plan cannot pay, since a visit earns nothing.</source><translation>每次到站没有收益，因此方案无法保本。</translation></message>
<message><source>The plan has no row for {0}, so nothing is built in that year.</source><translation>方案中没有 {0} 年的行，因此当年不建设。</translation></message>
<message><source>The plan has no station at {0}.</source><translation>方案在 {0} 没有站点。</translation></message>
<message><source>The plan has years, and the study has no sheet Years. Add that sheet, or keep the rows of one year.</source><translation>方案分了年份，而研究没有“规划年份”表。请添加该表，或只保留某一年的行。</translation></message>
<message><source>The plan has {0} at {1} here, for {2}.</source><translation>方案在这里的 {1}共有 {0}，费用为 {2}。</translation></message>
<message><source>The plan has {0} years, and the study lists {1}.</source><translation>方案有 {0} 个年份，而研究列出了 {1} 个。</translation></message>
<message><source>The plan has {0}, and the study has {1}. Use the study's.</source><translation>方案用 {0:t}，而研究用 {1:t}。请与研究一致。</translation></message>
<message><source>The plan leaves {0} to the rivals, who are taken to have room for every driver.</source><translation>方案把 {0} 留给竞争对手，并假定他们能接待所有司机。</translation></message>
<message><source>The plan needs {0}, and there are {1} vehicles in all; station_vehicles_min is {2}.</source><translation>方案需要 {0:t}，而车辆总共只有 {1} 辆；而每站最少车辆为 {2}。</translation></message>
<message><source>The plan only just meets its target for {0}. Easing it may give a better plan.</source><translation>方案刚好达到 {0} 的目标。放宽目标可能得到更好的方案。</translation></message>
<message><source>The plan presses against {0} at {1}: there is no room for growth.</source><translation>方案在{1:t} 已逼近{0:t}，没有增长余地。</translation></message>
<message><source>The plan presses against {0} in {1}, for {2}. Easing it may give a better plan.</source><translation>方案已逼近“{1:t}”表中 {2:t} 的{0:t}。放宽它可能得到更好的方案。</translation></message>
<message><source>The plan presses against {0}: {1} against {2}. Easing it may give a better plan.</source><translation>方案已逼近{0:t}：{1}，限值为 {2}。放宽它可能得到更好的方案。</translation></message>
<message><source>The plan was chosen by: {0}.</source><translation>方案的选择依据：{0}。</translation></message>
<message><source>The plan was made under other figures than this study has, and is scored on this study's: {0}.</source><translation>此方案制定时所用的数据与本研究不同，现按本研究的数据评分：{0:t}。</translation></message>
<message><source>The plan's columns {0} are not used: they are neither level nor a charger's name.</source><translation>方案中的列 {0:t} 未被使用：它们既不是等级，也不是充电桩名称。</translation></message>
<message><source>The plan's rise in margin, less the new running cost.</source><translation>方案增加的毛利，减去新增运营成本。</translation></message>
<message><source>The planner chose the plan at rank {0}.</source><translation>规划人员选定了排名第 {0} 的方案。</translation></message>
<message><source>The planner set the weights.</source><translation>权重由规划人员设定。</translation></message>
<message><source>The planner's own</source><translation>规划人员自定</translation></message>
<message><source>The planner's reasons</source><translation>规划者的理由</translation></message>
<message><source>The power that cars take</source><translation>车辆实际充电功率</translation></message>
<message><source>The preset {0} filled in {1}.</source><translation>预设 {0} 已补全：{1:t}。</translation></message>
<message><source>The preset {0} found nothing left to fill in. For another market's money, set currency.</source><translation>预设 {0} 没有可补全的项目。若要采用其他市场的金额，请设置货币。</translation></message>
<message><source>The pull of charging at home or at work, as a station at the doorstep.</source><translation>在家或单位充电的引力，折算为家门口的一座站。</translation></message>
<message><source>The recommended plan is the planner's own, and has no rank.</source><translation>推荐方案由规划人员自定，不参与排名。</translation></message>
<message><source>The recommended plan ranks first.</source><translation>推荐方案排名第一。</translation></message>
<message><source>The records have no column {0}, so that comes from the study. {1}</source><translation>记录中没有 {0} 列，该项取自研究。{1:t}</translation></message>
<message><source>The red dots have no charger close by.</source><translation>红点附近没有充电桩。</translation></message>
<message><source>The register counts more charge points than it has rows for, and only the rows count.</source><translation>登记表所记的充电点数多于其行数，这里只按行计算。</translation></message>
<message><source>The register states no power, so a Level 2 port counts as {0} kW, and a rival's DC fast port as {1:g} kW.</source><translation>名录未注明功率，因此二级充电口按 {0} kW 计，竞争对手的直流快充口按 {1} kW 计。</translation></message>
<message><source>The register states no power, so a point counts as {0:g} kW, or at a rival's rapid charger as {1:g} kW.</source><translation>登记表未注明功率，因此每个充电点按 {0} kW 计，竞争对手的快充按 {1} kW 计。</translation></message>
<message><source>The residential streets are shorter than that spacing. Enter a smaller one.</source><translation>居住区街道总长小于该间距。请填写更小的间距。</translation></message>
<message><source>The rivals in Sites now stand for that year, so add a new list of them if you have one.</source><translation>“站址”表中的竞争对手现代表该年，如有新名单请添加。</translation></message>
<message><source>The roads are over {0} from {1}; that stretch is a straight line.</source><translation>{1}距道路超过 {0}，这一段按直线计算。</translation></message>
<message><source>The roads do not lead both ways between the main network and {0}. Check Roads and one_way.</source><translation>主路网与{0:t} 之间不能双向通行。请检查“道路”表及其“单行”列。</translation></message>
<message><source>The rows '{0}' under '{1}' are sums of the others. Keep either those, or the others.</source><translation>“{1}”列中为“{0}”的行是其他行的合计。请只保留这些行，或只保留其他行。</translation></message>
<message><source>The rows are counted: {0:,.0f} vehicles at {1:,} places.</source><translation>已按行计数：{1} 个地点共 {0} 辆车。</translation></message>
<message><source>The rows in bold are the settings that each option was found under.</source><translation>加粗的行是求得各备选方案时所用的设置。</translation></message>
<message><source>The rows of {0} have no use. Name one only for {1}.</source><translation>“{0:t}”表的行没有场景。只有 {1:t} 可以指定场景。</translation></message>
<message><source>The run cannot stay close to that plan. {0}</source><translation>无法贴近该方案求解。{0}</translation></message>
<message><source>The run ended before its first generation was scored. Give it more time.</source><translation>第一代尚未评估完，运行就结束了。请给它更多时间。</translation></message>
<message><source>The run ended before its first plan was ready. Give it more time.</source><translation>第一个方案尚未就绪，运行就结束了。请给它更多时间。</translation></message>
<message><source>The run of {0} with seed {1} on '{2}'</source><translation>{0} 以种子 {1} 对“{2}”的运行</translation></message>
<message><source>The same as observed_kwh, where you know only the visits.</source><translation>同 observed_kwh，用于只知道到站次数的情况。</translation></message>
<message><source>The same, of all stations alike. Blank is 0.33.</source><translation>同上，为所有站点共有的部分。留空为 0.33。</translation></message>
<message><source>The same, of the draws with less demand.</source><translation>同上，只计需求偏低的抽样。</translation></message>
<message><source>The same, of the draws with more demand.</source><translation>同上，只计需求偏高的抽样。</translation></message>
<message><source>The same, with large stations counting most, as they do in a plan. Blank is station_error.</source><translation>同上，但大站权重更高，与方案中一致。留空则取 station_error。</translation></message>
<message><source>The sample 'template' lists every setting.</source><translation>“设置”页列出了所有设置。</translation></message>
<message><source>The scenario '{0}' changes {1} twice. Remove one of the rows.</source><translation>情景“{0}”两次改变了{1:t}。请删除其中一行。</translation></message>
<message><source>The search did not find</source><translation>搜索未找到</translation></message>
<message><source>The search for these plans was stopped early, so there may be better ones.</source><translation>这些方案的搜索被提前停止，可能还有更好的方案。</translation></message>
<message><source>The search found {0} plans, none of which is better than another in every way.</source><translation>搜索得到 {0} 个方案，其中没有一个在各方面都优于另一个。</translation></message>
<message><source>The search kept its {0} best plans by one figure: {1}.</source><translation>搜索按“{1}”保留了最好的 {0} 个方案。</translation></message>
<message><source>The search was stopped before it found</source><translation>搜索已停止，尚未找到</translation></message>
<message><source>The search was stopped early.</source><translation>搜索被提前停止。</translation></message>
<message><source>The seed is {0}. Give a whole number of 0 or more.</source><translation>随机种子为 {0}。请给出不小于 0 的整数。</translation></message>
<message><source>The seeds were {0} to {1}.</source><translation>随机种子为 {0} 到 {1}。</translation></message>
<message><source>The setting's name.</source><translation>设置的名称。</translation></message>
<message><source>The shapefile {0} has {1:,} shapes, and {0}.dbf has {2:,} rows, so they no longer belong together. Get a fresh copy.</source><translation>Shapefile {0} 有 {1} 个图形，而 {0}.dbf 有 {2} 行，二者已不匹配。请重新获取一份。</translation></message>
<message><source>The shapefile {0} lacks {0}.prj, which names its coordinate system.</source><translation>Shapefile {0} 缺少说明坐标系的 {0}.prj。</translation></message>
<message><source>The shapefile {0} lacks {0}{1}, which holds its {2}. Put all the files of that name into one folder, or choose the zip file that they came in.</source><translation>Shapefile {0} 缺少存放其{2:t}的 {0}{1}。请把所有同名文件放在同一文件夹，或直接选择原 zip 文件。</translation></message>
<message><source>The share of all visits out of reach, or turned away.</source><translation>全部车次中无站可达或到站后流失的比例。</translation></message>
<message><source>The share of all visits that we serve.</source><translation>全部车次中由我们服务的比例。</translation></message>
<message><source>The share of the range that drivers dare to use.</source><translation>司机敢于用掉的续航比例。</translation></message>
<message><source>The share of visits that are unserved is {0}</source><translation>未获服务的车次比例为 {0}</translation></message>
<message><source>The share of visits that find every waiting place taken.</source><translation>到站时等候车位已满的车次比例。</translation></message>
<message><source>The share of visits within cover_radius.</source><translation>行程在覆盖半径之内的车次比例。</translation></message>
<message><source>The sheet '{0}' is kept but not used.{1}</source><translation>工作表“{0}”已保留，但未使用。{1}</translation></message>
<message><source>The sheet '{0}' is ranked.</source><translation>对工作表“{0}”排名。</translation></message>
<message><source>The sheet '{0}' is read as Demand.</source><translation>工作表“{0}”被读作“需求”表。</translation></message>
<message><source>The sheet '{0}' of {1} is empty. Choose another.</source><translation>{1} 的工作表“{0}”是空的。请另选一张。</translation></message>
<message><source>The sheet Run has been changed: remove its rows with the key {0}.</source><translation>“运行”表已被改动：请删除键为 {0} 的行。</translation></message>
<message><source>The sheet Run has been changed: {0}</source><translation>“运行记录”表被改动过：{0:t}</translation></message>
<message><source>The sheet Run has {0} more.</source><translation>“运行记录”表中另有 {0} 条。</translation></message>
<message><source>The sheet Run lists all that was assumed.</source><translation>“运行记录”表列出了全部假设。</translation></message>
<message><source>The sheet {0} has more rows than Excel holds ({1:,}). Use --json instead.</source><translation>工作表“{0}”的行数超过了 Excel 的上限（{1}）。请改用 --json。</translation></message>
<message><source>The sheets {0} could each be the demand. Name the right one Demand.</source><translation>工作表 {0} 都可能是需求。请把正确的那张命名为“需求”。</translation></message>
<message><source>The sites can serve at most {0:g}%.</source><translation>现有站址最多只能服务 {0}%。</translation></message>
<message><source>The sites have no coordinates. Add them; or name each site's substation, and clear cable_per_km.</source><translation>站址没有坐标。请添加坐标；或为每个站址指定变电站，并清空每公里电缆造价。</translation></message>
<message><source>The smallest station adds</source><translation>最小的站也新增</translation></message>
<message><source>The smallest station draws</source><translation>最小的站也需</translation></message>
<message><source>The smallest station has</source><translation>最小的站也有</translation></message>
<message><source>The solver {0} cannot take this study: {1}{2}</source><translation>求解器 {0} 不适用于此研究：{1:t}{2:t}</translation></message>
<message><source>The solver {0} has no parameter '{1}'.{2}</source><translation>求解器 {0} 没有参数“{1}”。{2:t}</translation></message>
<message><source>The solver {0} has proven that no plan holds all the limits together.</source><translation>求解器 {0} 已证明没有方案能同时满足全部约束。</translation></message>
<message><source>The solver {0} is named twice. Name each once.</source><translation>求解器 {0} 被指定了两次。每个请只指定一次。</translation></message>
<message><source>The solver {0} takes one objective, so it minimised total_cost.</source><translation>求解器 {0} 只接受一个目标，因此它使总成本最小。</translation></message>
<message><source>The solver {0}: {1}</source><translation>求解器 {0}：{1:t}</translation></message>
<message><source>The spacing is {0:g} m. Enter {1} m or more.</source><translation>间距为 {0} 米。请填写 {1} 米或以上。</translation></message>
<message><source>The standard deviation of its sales over their forecast. The fit sets it. Blank is 0.79.</source><translation>单站销量与预测之比的标准差，由拟合设定。留空为 0.79。</translation></message>
<message><source>The standard deviation.</source><translation>标准差。</translation></message>
<message><source>The stations draw {0} kW</source><translation>各站总功率为 {0} kW</translation></message>
<message><source>The stations form {0} separate networks. The {1} across the widest gap, from {2} to {3}, are {4}; vehicle_range × range_factor is {5}.</source><translation>各站形成了 {0} 个互不相连的网络。最宽的缺口在 {2} 与 {3} 之间，为 {4} {1:t}；而续航里程 × 续航系数为 {5}。</translation></message>
<message><source>The stations that the districts' stations_min ask for {0}</source><translation>各区“最少站数”所要求的站{0:t}</translation></message>
<message><source>The stress test of plan {0}</source><translation>方案 {0} 的压力测试</translation></message>
<message><source>The study as it is</source><translation>当前研究</translation></message>
<message><source>The study has changed since these plans were found. They are scored afresh, and nothing is proven of them.</source><translation>求得这些方案之后，研究已有改动。它们已重新评估，原有的证明不再成立。</translation></message>
<message><source>The study has no Scenarios sheet. Add one with the columns scenario, setting and value, or name a setting and its values, such as budget=10000000,20000000.</source><translation>此研究没有“情景”表。请添加一张含情景、设置和值三列的表，或指定一项设置及其取值，例如 budget=10000000,20000000。</translation></message>
<message><source>The study has no Years.</source><translation>此研究没有“规划年份”表。</translation></message>
<message><source>The study has no charging design to give the plan's stations. Add a column level to the plan.</source><translation>此研究没有可用于方案中各站的充电配置。请为方案添加“等级”列。</translation></message>
<message><source>The study has no demand with coordinates to spread. Add the areas as demand first.</source><translation>研究中没有可分摊的带坐标的需求。请先把区域作为需求添加。</translation></message>
<message><source>The study has no demand with coordinates. Add the demand first.</source><translation>研究中没有带坐标的需求。请先添加需求。</translation></message>
<message><source>The study has no district '{0}'.{1}</source><translation>此研究没有“{0}”这个区。{1}</translation></message>
<message><source>The study has no districts. Give Demand a column district, or add them with Add data.</source><translation>此研究没有分区。请在“需求”表中添加“行政区”列，或用“添加数据”添加。</translation></message>
<message><source>The study has no existing station to compare with.</source><translation>研究中没有可供对比的已有站点。</translation></message>
<message><source>The study has no land prices to switch. Give Sites a column cost_factor.</source><translation>此研究没有地价可供切换。请为“候选站址”表添加“成本系数”列。</translation></message>
<message><source>The study has no stations of your own. Add its demand and those stations before their log.</source><translation>研究中没有您自己的站点。请先添加需求和这些站点，再添加其充电记录。</translation></message>
<message><source>The study has no streets. Add an OpenStreetMap extract as roads first.</source><translation>研究中没有街道。请先把 OpenStreetMap 数据作为道路添加。</translation></message>
<message><source>The study has the node '{0}' at another place. Replace the nodes, or give these other ids.</source><translation>研究中的路口“{0}”在另一个位置。请替换路口，或改用其他编号。</translation></message>
<message><source>The study is in {0}, so its money is that of the preset {1}.</source><translation>此研究以 {0} 计，因此金额取自预设 {1}。</translation></message>
<message><source>The study is not yet complete.</source><translation>研究尚不完整。</translation></message>
<message><source>The study is not yet complete. {0}</source><translation>研究尚不完整。{0:t}</translation></message>
<message><source>The study is so large that the search used a random sample of the sites.</source><translation>研究规模过大，搜索只用了站址的随机抽样。</translation></message>
<message><source>The study is too large to rank every site here.</source><translation>研究规模太大，无法在此对每个站址排名。</translation></message>
<message><source>The study no longer has '{0}'.</source><translation>研究中已没有“{0}”。</translation></message>
<message><source>The study states no currency and lies in no known market, so its money is in yuan. Set currency to USD, EUR or GBP for that market's figures.</source><translation>此研究未写明货币，也不在已知市场内，因此金额以人民币计。把货币设为 USD、EUR 或 GBP，即可采用该市场的数据。</translation></message>
<message><source>The study still has a problem that it had before.</source><translation>研究中原有的问题仍然存在。</translation></message>
<message><source>The study still has a problem that it had before. {0}</source><translation>研究中原有的问题仍然存在。{0:t}</translation></message>
<message><source>The study still needs its sheet {0}. Add a file for it.</source><translation>研究还需要工作表“{0:t}”。请为它添加一个文件。</translation></message>
<message><source>The study was saved in format {0}. It is upgraded to {1}, and keeps its figures.</source><translation>此研究以格式 {0} 保存。现已升级为格式 {1}，各项数值不变。</translation></message>
<message><source>The sum of the columns to its left.</source><translation>左侧各列之和。</translation></message>
<message><source>The system of lon and lat. Distances are measured in it as it is.</source><translation>经纬度所用的坐标系。距离直接在其中计算。</translation></message>
<message><source>The table has both counts and percentages, told apart under '{0}'. Keep only the counts.</source><translation>表中既有数量也有百分比，由“{0}”列区分。请只保留数量。</translation></message>
<message><source>The target {0} asks that visits stay unserved. To limit them, use the column most.</source><translation>目标 {0} 要求有需求得不到服务。若要限制其比例，请把数值填在“上限”列。</translation></message>
<message><source>The targets of {0} are removed: {1}.</source><translation>已删除 {0} 年的目标：{1}。</translation></message>
<message><source>The times are in UTC, and are taken as local. Only the hours' labels depend on it.</source><translation>时间为 UTC，已按当地时间处理。这只影响各小时的标注。</translation></message>
<message><source>The total cost of plan {0} is proven within {1} of the best possible.</source><translation>已证明方案 {0} 的总成本与最优解相差不超过 {1}。</translation></message>
<message><source>The trip from {0} to {1} is also in row {2}. Keep one.</source><translation>从 {0} 到 {1} 的行程在第 {2} 行也有。请只保留一个。</translation></message>
<message><source>The types of charger that a station is built from.</source><translation>建站可用的充电桩类型。</translation></message>
<message><source>The use '{0}' is not listed in Uses.{1}</source><translation>“充电场景”表中没有场景“{0}”。{1:t}</translation></message>
<message><source>The use '{0}' is not listed, since there is no sheet Uses. Add it, or take '{0}' out.</source><translation>没有“充电场景”表，因此没有场景“{0}”。请添加该表，或去掉“{0}”。</translation></message>
<message><source>The use {0} has no charger to count your stations in. Add its chargers first.</source><translation>场景 {0} 没有可用于登记您站点的充电桩类型。请先添加其充电桩。</translation></message>
<message><source>The use {0} has no charger. {1}</source><translation>场景 {0} 没有充电桩。{1:t}</translation></message>
<message><source>The use {0} has no cover_radius, so none of its visits counts as covered. Give it one in Uses, or name one use's coverage, as in {1}.coverage.</source><translation>场景 {0} 没有覆盖半径，因此其需求都不算被覆盖。请在“充电场景”表中为它填写，或指定某个场景的覆盖率，例如 {1}.coverage。</translation></message>
<message><source>The use {0} has no site. {1}</source><translation>场景 {0} 没有站址。{1:t}</translation></message>
<message><source>The use {0} takes only {1:,} of the demand points as its sites.</source><translation>场景 {0} 只取 {1} 个需求点作为站址。</translation></message>
<message><source>The version of the workbook's layout. A study that states none is new.</source><translation>工作簿结构的版本。未写明格式的研究视为新研究。</translation></message>
<message><source>The visit ends before it begins. Mend one of its times.</source><translation>结束时间早于开始时间。请修正其中一个时间。</translation></message>
<message><source>The visit has no arrival. Write it as 2025-03-01 17:05, or remove the row.</source><translation>这条记录没有到达时间。请写成 2025-03-01 17:05 的形式，或删除该行。</translation></message>
<message><source>The visit lasts over two weeks. Mend one of its times.</source><translation>这次到站持续了两周以上。请修正其中一个时间。</translation></message>
<message><source>The wait in the worst hour at the worst station.</source><translation>最差站点在最差一小时的等候时间。</translation></message>
<message><source>The wait through the day, at all stations</source><translation>全部站点一天中的等候</translation></message>
<message><source>The workbook's sheet Run has {0} more.</source><translation>工作簿的“运行记录”表中还有 {0} 条。</translation></message>
<message><source>The year {0} is not listed in Years. {1}, or clear this cell.</source><translation>“年份”表中没有 {0} 年。{1:t}，或清空此单元格。</translation></message>
<message><source>The years in which stations are built. A column of Demand such as vehicles_2030 gives that year's own vehicles.</source><translation>建站的年份。“需求”表中形如 vehicles_2030 的列可给出当年的车辆数。</translation></message>
<message><source>The years now start with {0}. Money that was not spent is added to its budget.</source><translation>年份现从 {0} 年开始。未用完的资金已计入该年预算。</translation></message>
<message><source>The years run from {0} to {1}. Correct this one.</source><translation>年份从 {0} 到 {1}。请改正这一个。</translation></message>
<message><source>The {0} '{1}' is also in {2}. Give each row its own {0}, or remove one row.</source><translation>{0:t}“{1}”也出现在 {2:t}。请让各行的{0:t}互不相同，或删除一行。</translation></message>
<message><source>The {0} '{1}' is not listed in {2}. {3}</source><translation>{0:t}“{1}”不在“{2:t}”表中。{3:t}</translation></message>
<message><source>The {0} from station {1} to the next are {2}; max_spacing is {3}.{4}</source><translation>站点 {1} 距下一个站 {2} {0:t}；而最大间距为 {3}。{4}</translation></message>
<message><source>The {0} is {1:g}. Give a share from 0 to under 1, such as 0.2.</source><translation>{0:t}为 {1}。请给出从 0 到小于 1 的比例，例如 0.2。</translation></message>
<message><source>The {0} that the plan must have {1}</source><translation>方案必须有的 {0}{1:t}</translation></message>
<message><source>Their number of stations is {0}, and their investment {1} {2}.</source><translation>它们的站点数为 {0:t}，投资为 {1} {2}。</translation></message>
<message><source>Their standard deviation over their mean, for the continuous queue.</source><translation>时长的标准差与均值之比，用于连续排队模型。</translation></message>
<message><source>Then {0} of {1} have a socket {2}.</source><translation>届时 {0} 的{1}{2}有慢充桩。</translation></message>
<message><source>Then {0} of {1} will have a charger {2}.</source><translation>届时 {0} 的{1:t}在{2:t}有充电桩。</translation></message>
<message><source>Then {0} of {1} will have a station {2}.</source><translation>届时 {0} 的{1}{2}有充电站。</translation></message>
<message><source>There are no coordinates.</source><translation>没有坐标。</translation></message>
<message><source>There are no coordinates. {0}</source><translation>没有坐标。{0:t}</translation></message>
<message><source>There are no figures without the plan, since they would hang on where drivers are sent.</source><translation>不实施方案时的数值取决于如何指派司机，故未列出。</translation></message>
<message><source>There are no links. Choose a file that has some.</source><translation>没有路段。请选择含有路段的文件。</translation></message>
<message><source>There are no rows under the header. Add a row for each place where vehicles are.</source><translation>表头之下没有数据行。请为每个有车辆的地点添加一行。</translation></message>
<message><source>There are no starting figures in {0}, and nothing is converted. Enter your own for {1}. Or set currency to {2}.</source><translation>没有以 {0} 计的初始数据，且不做换算。请输入您自己的数值：{1:t}。或者把货币设为 {2:t}。</translation></message>
<message><source>There are no visits under the header. Give each visit a row.</source><translation>表头下没有到站记录。请为每次到站填一行。</translation></message>
<message><source>There are swap_vehicles but no swap level, so all of them charge instead.</source><translation>有换电车辆但没有换电等级，因此它们全部改为充电。</translation></message>
<message><source>There are too many mixes of chargers to try them all, so larger counts go in steps.</source><translation>充电桩组合太多，无法逐一尝试，因此较大的桩数按步长取值。</translation></message>
<message><source>There are vehicles that charge, and no site can take a charging station.</source><translation>有车辆需要充电，却没有站址可建充电站。</translation></message>
<message><source>There are {0:,} demand points and {1:,} sites on these roads, and the limit is {2:,} trips between them. List fewer sites, or sum the demand by district.</source><translation>该路网上有 {0} 个需求点和 {1} 个站址，而其间的行程上限为 {2}。请减少站址，或按区汇总需求。</translation></message>
<message><source>There are {0:,} targets. List at most {1:,}.</source><translation>共有 {0} 个目标。最多列出 {1} 个。</translation></message>
<message><source>There are {0:,} uses. List at most {1}.</source><translation>共有 {0} 个场景。最多列出 {1} 个。</translation></message>
<message><source>There are {0:,} years. List at most {1}.</source><translation>共有 {0} 个年份。最多列出 {1} 个。</translation></message>
<message><source>There are {0} columns to weigh. Choose at most {1}.</source><translation>要加权的列有 {0} 个。最多选择 {1} 个。</translation></message>
<message><source>There are {0} types of charger. Keep at most {1}, or use Levels.</source><translation>充电桩有 {0} 种。请至多保留 {1} 种，或改用“站点等级”表。</translation></message>
<message><source>There is a socket free for {0} of the visits, against {1} without the plan.</source><translation>{0} 的充电需求能找到空闲的慢充桩，不实施本方案时为 {1}。</translation></message>
<message><source>There is no charger or level '{0}' to leave out. Choose {1}.</source><translation>没有可排除的充电桩或等级“{0}”。请选择 {1}。</translation></message>
<message><source>There is no column '{0}'.{1}</source><translation>没有“{0}”列。{1:t}</translation></message>
<message><source>There is no column id, and '{0}' has the ids that {1} names. Give it the header id.</source><translation>没有“编号”列，而“{0}”列含有“{1:t}”表所引用的编号。请将其表头改为“编号”。</translation></message>
<message><source>There is no column {0}. {1} Give one the header {0}, or add it.</source><translation>没有“{0:t}”列。{1:t}请把某一列的表头改为“{0:t}”，或添加该列。</translation></message>
<message><source>There is no encoding '{0}'. Try one of utf-8, {1}.</source><translation>没有“{0}”这种编码。请试试 utf-8, {1}。</translation></message>
<message><source>There is no file, folder or sample called '{0}'.{1}</source><translation>没有名为“{0}”的文件、文件夹或示例。{1:t}</translation></message>
<message><source>There is no paper '{0}'. Choose {1}.</source><translation>没有论文“{0}”。请选择 {1}。</translation></message>
<message><source>There is no plan to export.</source><translation>没有可导出的方案。</translation></message>
<message><source>There is no plan {0}. Choose from {1} to {2}.</source><translation>没有方案 {0}。请从 {1} 至 {2} 中选择。</translation></message>
<message><source>There is no plan {0}: the table holds one plan.</source><translation>没有方案 {0}：此表只有一个方案。</translation></message>
<message><source>There is no preset '{0}'.{1} Choose {2}.</source><translation>没有“{0}”这个预设。{1}请选择 {2}。</translation></message>
<message><source>There is no ranking method '{0}'. Choose entropy or topsis.</source><translation>没有“{0}”这种排序方法。请选择 entropy 或 topsis。</translation></message>
<message><source>There is no role '{0}'.{1} Choose {2}.</source><translation>没有“{0}”这种用途。{1}请选择 {2}。</translation></message>
<message><source>There is no row of headers, so nothing says which column is {0}. Add one.</source><translation>没有表头行，无法知道哪一列是{0:t}。请添加。</translation></message>
<message><source>There is no row of headers.</source><translation>没有表头行。</translation></message>
<message><source>There is no setting '{0}'.{1}</source><translation>没有“{0}”这项设置。{1:t}</translation></message>
<message><source>There is no sheet '{0}'.{1}</source><translation>没有工作表“{0}”。{1:t}</translation></message>
<message><source>There is no solver '{0}'. Choose {1}.</source><translation>没有求解器“{0}”。请选择 {1}。</translation></message>
<message><source>There must be a station at {0}, but no design there fits within {1}.</source><translation>{0:t} 必须有站，但那里没有任何配置符合{1:t}。</translation></message>
<message><source>There was no time to find what {0} would cost.</source><translation>来不及估算另外 {0:t}的代价。</translation></message>
<message><source>These are changes from building nothing. Amounts are rounded, so they may not add up exactly.</source><translation>以上是相对于不建设的变化。金额已取整，合计可能略有出入。</translation></message>
<message><source>These are estimates from short searches, and they do not add up.</source><translation>以上是短时搜索得出的估计，不能相加。</translation></message>
<message><source>These are estimates. Each comes from a short run with that one limit eased, which found a plan that is so much better than the best one by that figure. A full run may find more, and the gains of several limits do not add up.</source><translation>这些是估算值。每项都来自只放宽该限制的一次短时运行：找到的方案在该指标上比原最优方案好这么多。完整运行可能得到更多收益，且多项限制的收益不能相加。</translation></message>
<message><source>These are means over the years.</source><translation>这些是各年的平均值。</translation></message>
<message><source>These are the fullest of the {0} substations that get new load.</source><translation>共有 {0} 座变电站新增负荷，以上是占用率最高的几座。</translation></message>
<message><source>These are the {0} districts with the longest trips. The workbook has all.</source><translation>以上是行程最长的 {0} 个区，全部数据见工作簿。</translation></message>
<message><source>These are too few runs to tell the solvers apart. A test needs {0} of each, or more.</source><translation>运行次数太少，无法区分各求解器。检验要求每个至少运行 {0} 次。</translation></message>
<message><source>These are your own, and are renamed so that they change no figure: {0}. To put one to use, give it its old name.</source><translation>以下内容属于您自己，已改名以免影响计算：{0:t}。若要启用，请改回原名。</translation></message>
<message><source>These coordinates are {0:,.2f} km from site {1}. {2}, or clear them.</source><translation>这些坐标距站址 {1} 有 {0} 公里。{2:t}，或将其清空。</translation></message>
<message><source>These figures are too large for degrees.</source><translation>这些数值太大，不可能是度数。</translation></message>
<message><source>These files in the folder are of an earlier plan: {0}.</source><translation>文件夹中的这些文件属于较早的方案：{0:t}。</translation></message>
<message><source>These limits are impossible to meet:</source><translation>以下约束不可能满足：</translation></message>
<message><source>These results</source><translation>这些结果</translation></message>
<message><source>These sockets sold more than the study lets them serve. Raise visits_per_charger, and fit again.</source><translation>这些插座的销量超过研究允许的服务量。请提高 visits_per_charger 后重新拟合。</translation></message>
<message><source>These trips start at the points that would be spread. Remove this sheet.</source><translation>这些行程的起点正是要被分摊的点。请删除此表。</translation></message>
<message><source>They are kept: check their coordinates, or leave them out.</source><translation>已将其保留：请检查坐标，或将其略去。</translation></message>
<message><source>They are left out.</source><translation>已将其略去。</translation></message>
<message><source>They are ranked with these weights: {0}.</source><translation>排名所用的权重为：{0}。</translation></message>
<message><source>They are those of {0}, for a station that opens then.</source><translation>这些数字针对 {0} 年投运的站点。</translation></message>
<message><source>They hold {0:.1%} of the vehicles that could be read.</source><translation>它们占可读取车辆数的 {0}。</translation></message>
<message><source>They last {0:.0f} minutes on average, with a spread of {1:.2f}. A visit lasts longer where a charger cannot give its energy in that time.</source><translation>平均时长 {0} 分钟，离散度为 {1}。若充电桩在该时长内充不完相应电量，则时长相应延长。</translation></message>
<message><source>They seem to have lost their decimal point, as they do when Excel opens a CSV file in another language's format. Use the file as it was downloaded.</source><translation>它们似乎丢失了小数点；用 Excel 打开其他语言格式的 CSV 文件时会这样。请使用下载的原始文件。</translation></message>
<message><source>They take {0:.1f} kWh on average, and the study's visits {1:.1f}.</source><translation>平均每次 {0} kWh，研究中为 {1}。</translation></message>
<message><source>This cell is blank, and other visits have a figure here. Enter one.</source><translation>此单元格为空，而其他记录在此列有数值。请填写。</translation></message>
<message><source>This computer has no Chinese font for the PDF. On Debian, install fonts-noto-cjk.</source><translation>本机没有可用于 PDF 的中文字体。在 Debian 上请安装 fonts-noto-cjk。</translation></message>
<message><source>This computer has no font for these letters, so the PDF shows boxes: {0}.</source><translation>本机缺少这些字符的字体，PDF 中显示为方框：{0}。</translation></message>
<message><source>This is no line in WKT. Mend it, or remove the row.</source><translation>这不是 WKT 格式的线。请修改，或删除该行。</translation></message>
<message><source>This is no place on the grid EPSG {0}. Check it, and the code.</source><translation>这不是 EPSG {0} 坐标系中的位置。请检查该位置和代码。</translation></message>
<message><source>This method builds no swap stations.</source><translation>此方法不建换电站。</translation></message>
<message><source>This method chooses among the listed sites, although placement is anywhere.</source><translation>虽然选址方式为任意位置，此方法仍只在所列站址中选择。</translation></message>
<message><source>This plan breaks a limit of the study. The last part says which.</source><translation>此方案违反了研究的限制，详见最后一部分。</translation></message>
<message><source>This plan builds nothing, though {0} would add {1} a year to profit.</source><translation>此方案不建任何站，尽管{0}每年可增加利润 {1}。</translation></message>
<message><source>This plan builds nothing.</source><translation>此方案不建任何站。</translation></message>
<message><source>This reason would fall away at</source><translation>可消除此原因的取值：</translation></message>
<message><source>This row has both a level and chargers. Keep one of them.</source><translation>此行既有等级又有桩数。请只保留其一。</translation></message>
<message><source>This sheet has {0}, and Demand has {1}. Use the same in both.</source><translation>此表用 {0:t}，而“需求”表用 {1:t}。请两表统一。</translation></message>
<message><source>This substation has another row, which differs in {0}. Keep one row for each: that of its demand.</source><translation>此变电站还有另一行，两行的 {0} 不同。请为每个变电站只保留一行，即用电需求的那一行。</translation></message>
<message><source>This visit has no date that can be read. Write its arrival as 2025-03-01 17:05.</source><translation>这条记录没有可读取的日期。请把到站时间写成 2025-03-01 17:05。</translation></message>
<message><source>This workbook has format {0}; this evplanner reads {1}. Install a newer one.</source><translation>此工作簿的格式为 {0}；此版本的 evplanner 只能读取 {1}。请安装更新的版本。</translation></message>
<message><source>Those that are added in that year.</source><translation>当年新增的数量。</translation></message>
<message><source>Those that charge in this way.</source><translation>以这种方式充电的车辆。</translation></message>
<message><source>Those that it shares with the first scenario that has a plan.</source><translation>与第一个有方案的情景相同的站址。</translation></message>
<message><source>Those that would charge in this way.</source><translation>会以这种方式充电的家庭。</translation></message>
<message><source>Those with a charger within the cover radius.</source><translation>覆盖半径内有充电桩的家庭。</translation></message>
<message><source>Those with no charger within the cover radius.</source><translation>覆盖半径内没有充电桩的家庭。</translation></message>
<message><source>Three</source><translation>3</translation></message>
<message><source>Through the day</source><translation>一天之中</translation></message>
<message><source>Time</source><translation>时间</translation></message>
<message><source>Time allowed</source><translation>给定时长</translation></message>
<message><source>Time lost if unserved</source><translation>未获服务损失的时间</translation></message>
<message><source>Time to swap</source><translation>换电时长</translation></message>
<message><source>Times chosen</source><translation>入选次数</translation></message>
<message><source>Times of day come from the {0:,} visits of {1}. Their busiest hour has {2:.1%} of them.</source><translation>到达时段取自 {1} 中的 {0} 条记录。其中最忙的一小时占 {2}。</translation></message>
<message><source>Times the square of a station's charger count.</source><translation>乘以站内充电桩数的平方。</translation></message>
<message><source>Title</source><translation>标题</translation></message>
<message><source>To</source><translation>终点</translation></message>
<message><source>To confirm a figure as yours, type it again under Settings, or replace its note in the workbook.</source><translation>若要确认采用某个数值，请在“设置”中重新输入，或在工作簿中改写其备注。</translation></message>
<message><source>To pay, the plan must win {0} of all the visits, beyond those that our existing stations serve.</source><translation>要保本，除已有站点服务的之外，方案还须赢得全部到站次数的 {0}。</translation></message>
<message><source>To pay, the plan needs {0} of all the visits in the study.</source><translation>要保本，方案需要研究中全部到站次数的 {0}。</translation></message>
<message><source>To pay, the plan would need {0} times all the visits in the study.</source><translation>要保本，方案所需的到站次数是研究中全部到站次数的 {0} 倍。</translation></message>
<message><source>To plan for visits like those of your records, put their figures into the Profile, Chargers and Settings.</source><translation>若要按您记录中的到站情况规划，请把相应数值填入时段分布、充电桩和设置。</translation></message>
<message><source>To skip them, add --skip-bad-rows.</source><translation>要跳过它们，请加上 --skip-bad-rows。</translation></message>
<message><source>To test the fit, all of it is made five or ten times, each time without the stations that it is tested on.</source><translation>为检验拟合，整个过程重复五次或十次，每次都不使用被检验的站点。</translation></message>
<message><source>To the visits that we serve.</source><translation>售给我们所服务的车次。</translation></message>
<message><source>To try others, set stations_min and stations_max.</source><translation>若要尝试其他站数，请设置最少站数和最多站数。</translation></message>
<message><source>Together the stations peak at {0} kW in a month, of {1:,.0f} kW rated.</source><translation>各站合计的月峰值为 {0} kW，额定功率为 {1} kW。</translation></message>
<message><source>Too few sockets can stand</source><translation>能建的插座太少</translation></message>
<message><source>Top speed</source><translation>最大速度</translation></message>
<message><source>Total cost</source><translation>总成本</translation></message>
<message><source>Traffic, from which congestion follows.</source><translation>用于推算拥堵的交通量。</translation></message>
<message><source>Travel</source><translation>到达方式</translation></message>
<message><source>Travel distance cost</source><translation>行驶里程成本</translation></message>
<message><source>Travel time cost</source><translation>行驶时间成本</translation></message>
<message><source>Travel, waiting and penalties; fees and charging time if counted.</source><translation>行驶、等候和惩罚；若计入，还有充电费和充电时间。</translation></message>
<message><source>Tried every set of sites: {0:,} in all.</source><translation>已尝试全部站址组合，共 {0} 种。</translation></message>
<message><source>Tried {0:,} of {1:,} sets of sites, which proves nothing.</source><translation>尝试了 {1} 种站址组合中的 {0} 种，不构成证明。</translation></message>
<message><source>Trips are as measured.</source><translation>行程采用实测值。</translation></message>
<message><source>Trips are straight lines, lengthened for detours.</source><translation>行程按直线距离乘以绕行系数计算。</translation></message>
<message><source>Trips are to the nearest station of any operator, and waits are those at ours.</source><translation>行程指到任一运营商的最近站点，等候指在我方站点。</translation></message>
<message><source>Trips follow the roads.</source><translation>行程沿道路计算。</translation></message>
<message><source>Turned away</source><translation>流失比例</translation></message>
<message><source>Turned away, model</source><translation>流失（模型）</translation></message>
<message><source>Turned away, simulated</source><translation>流失（仿真）</translation></message>
<message><source>Turned away: {0} of the visits.</source><translation>流失：到站次数的 {0}。</translation></message>
<message><source>Turns Demand's population into cars.</source><translation>把“需求”表中的人口换算为汽车。</translation></message>
<message><source>Two</source><translation>2</translation></message>
<message><source>Two columns are called '{0}'. Rename one.</source><translation>有两列都叫“{0}”。请将其中一个改名。</translation></message>
<message><source>Two standard errors from the fitted value, by leaving stations out.</source><translation>拟合值两侧各两个标准误，由留出法得到。</translation></message>
<message><source>Two tables could be {0}; one is '{1}'. Rename or remove one.</source><translation>有两张表都可能是“{0:t}”；其一为“{1}”。请将其一改名或删除。</translation></message>
<message><source>US Department of Energy, paid rapid sessions, 2023</source><translation>美国能源部，付费快充记录，2023</translation></message>
<message><source>US Department of Transportation, Benefit-Cost Analysis Guidance, 2022</source><translation>美国交通部《效益成本分析指南》，2022</translation></message>
<message><source>USD 94,500 for Europe in ICCT, EV CHARGE 1.2 documentation, 2024, at an assumed 0.92 EUR</source><translation>ICCT《EV CHARGE 1.2》文档（2024）中欧洲为 94,500 美元，假设汇率为 0.92 欧元</translation></message>
<message><source>Under choice drivers decide, so the table of assignments is not used.</source><translation>自选方式下由司机决定去向，因此不使用分配表。</translation></message>
<message><source>Under choice, building nothing wins {0} by default. Add an objective such as profit or market_share, or set stations_min or max_unserved_share.</source><translation>自选方式下，不建站自然在{0:t}上胜出。请增加利润或市场份额等目标，或设置最少站数、未获服务比例上限。</translation></message>
<message><source>Under nearest, {0:,} of the {1:,} existing stations get no visit, even with nothing built. Real drivers spread out: set assignment to choice, and give other operators' stations the status rival.</source><translation>就近分配时，即使不建新站，{1} 座已有站中也有 {0} 座没有任何车次。现实中司机是分散的：请把分配方式设为“自选”，并把其他运营商的站设为“竞争对手”。</translation></message>
<message><source>Unit of x and y</source><translation>平面坐标单位</translation></message>
<message><source>United Kingdom</source><translation>英国</translation></message>
<message><source>United States</source><translation>美国</translation></message>
<message><source>Units</source><translation>显示单位</translation></message>
<message><source>Unserved</source><translation>未获服务</translation></message>
<message><source>Upkeep</source><translation>运维费率</translation></message>
<message><source>Upkeep, demand charges and rent, for what is new.</source><translation>新增部分的运维费、需量电费和租金。</translation></message>
<message><source>Use</source><translation>场景</translation></message>
<message><source>Use --column status= with nothing after it.</source><translation>请使用 --column status=，等号后留空。</translation></message>
<message><source>Use --column {0}=HEADER.</source><translation>请使用 --column {0}=表头。</translation></message>
<message><source>Use --layer NAME.</source><translation>请使用 --layer 名称。</translation></message>
<message><source>Use --on HEADER=ITS_HEADER, with the log's column and that of Sites.</source><translation>请使用 --on HEADER=ITS_HEADER，分别填写记录中的列和 Sites 中的列。</translation></message>
<message><source>Use --replace.</source><translation>请使用 --replace。</translation></message>
<message><source>Use --set for each setting. Chargers can be a file in the study's folder, or be imported first.</source><translation>每项设置请用 --set 给出。充电桩可以是研究文件夹中的文件，也可以先导入。</translation></message>
<message><source>Use --where HEADER=VALUE, --column vehicles=HEADER or --count-rows.</source><translation>请使用 --where HEADER=VALUE、--column vehicles=HEADER 或 --count-rows。</translation></message>
<message><source>Use auto.</source><translation>请使用 auto。</translation></message>
<message><source>Use congestion</source><translation>考虑拥堵</translation></message>
<message><source>Use evplanner import.</source><translation>请使用 evplanner import。</translation></message>
<message><source>Used</source><translation>已用</translation></message>
<message><source>User cost</source><translation>用户成本</translation></message>
<message><source>Uses: the battery of {0} has no effect, since Settings has a kwh_per_visit. Give the use its own kwh_per_visit.</source><translation>充电场景：由于“设置”中填了每次充电量，{0} 的电池参数不起作用。请为该场景单独填写每次充电量。</translation></message>
<message><source>Uswitch, business electricity, the middle of its regions, 2024</source><translation>Uswitch 商业电价，各地区的中间值，2024</translation></message>
<message><source>Utilisation</source><translation>利用率</translation></message>
<message><source>Value</source><translation>值</translation></message>
<message><source>Value of time</source><translation>时间价值</translation></message>
<message><source>Vehicle range</source><translation>续航里程</translation></message>
<message><source>Vehicles</source><translation>车辆数</translation></message>
<message><source>Vehicles in {0}</source><translation>{0} 年车辆数</translation></message>
<message><source>Vehicles served.</source><translation>所服务的车辆。</translation></message>
<message><source>Vehicles that swap their battery.</source><translation>需要换电的车辆。</translation></message>
<message><source>Verdict</source><translation>结论</translation></message>
<message><source>Version of evplanner</source><translation>evplanner 版本</translation></message>
<message><source>Visit lengths vary by service_spread, {0} of their mean.</source><translation>充电时长按离散度波动，为均值的 {0}。</translation></message>
<message><source>Visits</source><translation>到站量</translation></message>
<message><source>Visits a day</source><translation>日均车次</translation></message>
<message><source>Visits needed to pay</source><translation>保本所需到站比例</translation></message>
<message><source>Visits per charger</source><translation>每桩日服务次数</translation></message>
<message><source>Visits per vehicle</source><translation>每车日均到站次数</translation></message>
<message><source>Visits served</source><translation>获得服务的需求</translation></message>
<message><source>Visits that cannot be right are left out: {0:,} ({1}).</source><translation>已略去不可能正确的充电记录：{0} 条（{1}）。</translation></message>
<message><source>Visits that cannot be right are left out: {0} ({1}).</source><translation>已略去不可能正确的充电记录：{0} 条（{1}）。</translation></message>
<message><source>Visits that took no energy are not counted: {0:,}.</source><translation>未计入没有充入电量的记录：{0} 条。</translation></message>
<message><source>Visits that took no energy are not counted: {0}.</source><translation>未计入没有充入电量的记录：{0} 条。</translation></message>
<message><source>Visits that we serve</source><translation>我方承担的车次</translation></message>
<message><source>Visits with no charger free</source><translation>找不到空闲桩的需求</translation></message>
<message><source>Visits, waits and all earnings</source><translation>车次、等候和全部收益</translation></message>
<message><source>Voting share</source><translation>投票比例</translation></message>
<message><source>Wait in minutes</source><translation>等候分钟</translation></message>
<message><source>Wait, model</source><translation>等候（模型）</translation></message>
<message><source>Wait, simulated</source><translation>等候（仿真）</translation></message>
<message><source>Waiting cost</source><translation>等候成本</translation></message>
<message><source>Waiting places</source><translation>等候车位</translation></message>
<message><source>Wang's NSGA-II, with a chaotic start.</source><translation>Wang 的 NSGA-II，采用混沌初始化。</translation></message>
<message><source>Wang's measure of unevenness. Less is better.</source><translation>Wang 的不均匀度指标。越小越好。</translation></message>
<message><source>Wang, congestion</source><translation>Wang，拥堵</translation></message>
<message><source>Wang, fronts</source><translation>Wang，前沿</translation></message>
<message><source>Wang, rank-sum tests</source><translation>Wang，秩和检验</translation></message>
<message><source>Wang, the methods</source><translation>Wang，各方法</translation></message>
<message><source>Wang, types of charger</source><translation>Wang，充电桩类型</translation></message>
<message><source>Warnings</source><translation>警告</translation></message>
<message><source>We count as ours only the visits that no rival could serve. That is the least that we would get.</source><translation>只有竞争对手无法服务的充电需求才计为我方的，这是我方所得的下限。</translation></message>
<message><source>We serve</source><translation>我方服务</translation></message>
<message><source>We serve at most</source><translation>我方最多服务</translation></message>
<message><source>Weight</source><translation>权重</translation></message>
<message><source>Weight from</source><translation>权重下限</translation></message>
<message><source>Weight of size</source><translation>规模权重</translation></message>
<message><source>Weight to</source><translation>权重上限</translation></message>
<message><source>Weights</source><translation>权重</translation></message>
<message><source>Western</source><translation>西欧</translation></message>
<message><source>What a limit costs</source><translation>一项限制的代价</translation></message>
<message><source>What a year brings, in {0}</source><translation>年度收支（{0}）</translation></message>
<message><source>What a year costs, in {0}</source><translation>每年的成本（{0}）</translation></message>
<message><source>What building costs, in {0}</source><translation>建设费用（{0}）</translation></message>
<message><source>What cars really take. Blank is kw.</source><translation>车辆实际取用的功率。留空则同额定功率。</translation></message>
<message><source>What drivers pay beside the energy.</source><translation>司机在电费之外支付的费用。</translation></message>
<message><source>What drivers pay.</source><translation>司机支付的费用。</translation></message>
<message><source>What is built</source><translation>建什么</translation></message>
<message><source>What is built when</source><translation>何时建什么</translation></message>
<message><source>What is left for later years.</source><translation>留给以后各年的资金。</translation></message>
<message><source>What is proven</source><translation>已证明的内容</translation></message>
<message><source>What it hangs on</source><translation>敏感性分析</translation></message>
<message><source>What its drivers pay.</source><translation>本站司机的付费。</translation></message>
<message><source>What limits cost</source><translation>各项限制的代价</translation></message>
<message><source>What limits cost: estimates</source><translation>各项限制的代价（估算）</translation></message>
<message><source>What one aim costs in the other</source><translation>两个目标之间的取舍</translation></message>
<message><source>What one charger counts for in a station's size, under choice. Blank is kw.</source><translation>在 choice 下，一台充电桩在站点规模中折算的功率。留空则取 kw。</translation></message>
<message><source>What the answer hangs on</source><translation>结论取决于什么</translation></message>
<message><source>What the equipment is still worth at the end.</source><translation>期末设备的剩余价值。</translation></message>
<message><source>What the grid bills for power, beside the energy.</source><translation>电网在电量之外按功率收取的费用。</translation></message>
<message><source>What the limits cost</source><translation>各项限制的代价</translation></message>
<message><source>What the operator pays.</source><translation>运营方支付的电价。</translation></message>
<message><source>What the search trades off and the ranking weighs. Among rivals, the default is profit.</source><translation>搜索所权衡、排名所依据的指标。有竞争对手时，默认为利润。</translation></message>
<message><source>What the station does.</source><translation>站点提供的服务。</translation></message>
<message><source>What the whole station counts for with drivers. Blank is kw.</source><translation>整个站点在司机眼中折算的功率。留空则取 kw。</translation></message>
<message><source>What to build</source><translation>建设清单</translation></message>
<message><source>What-if cases for a sweep. Rows with the same name make one scenario.</source><translation>用于情景分析。同名的各行构成一个情景。</translation></message>
<message><source>When drivers come. A new study starts with measured hours. With no rows, arrivals are even.</source><translation>司机何时到站。新研究采用实测的时段分布。此表没有数据时，全天到站均匀。</translation></message>
<message><source>When left out</source><translation>留出时</translation></message>
<message><source>Where</source><translation>范围</translation></message>
<message><source>Where a station has its kWh: those over the energy of a visit.</source><translation>如站点有 kWh 数据：该数除以每次到访的电量。</translation></message>
<message><source>Where a station may stand. Until it lists a candidate, every demand point is one. A column named after a charger gives the count at an existing station.</source><translation>可以建站的位置。在列出候选站址之前，每个需求点都是候选站址。以充电桩名称为表头的列给出已有站点的桩数。</translation></message>
<message><source>Where its use has sockets. Blank is 2.</source><translation>适用于慢充场景。留空为 2。</translation></message>
<message><source>Where no header says. Blank is km, unless the figures are plainly degrees.</source><translation>用于表头未注明单位时。留空为公里，除非数值明显是经纬度。</translation></message>
<message><source>Where p (Holm) is under {0}.</source><translation>当 p（Holm）小于 {0} 时给出。</translation></message>
<message><source>Where the grid feeds the stations, and how much more it can give.</source><translation>电网在何处为站点供电，以及还能多供多少。</translation></message>
<message><source>Where the model is further from the simulation than it should be.</source><translation>模型与仿真的差距超出容许范围之处。</translation></message>
<message><source>Where the vehicles are. The only sheet that a study needs.</source><translation>车辆所在的位置。这是研究唯一必需的表。</translation></message>
<message><source>Whether an existing station may be enlarged.</source><translation>已有站点是否可以扩建。</translation></message>
<message><source>Whether congestion and flow slow the trips.</source><translation>拥堵和车流量是否使行程变慢。</translation></message>
<message><source>Whether new stations stand on sites, or anywhere within the demand's extent.</source><translation>新站只能建在候选站址，还是需求范围内的任意位置。</translation></message>
<message><source>Whether people drive to the charger, or park there and walk home.</source><translation>是开车去充电，还是把车停在桩旁再步行回家。</translation></message>
<message><source>Whether stations may be built at the demand points while Sites lists only stations that stand.</source><translation>当“候选站址”表只列有已建成的站点时，是否可在需求点建站。</translation></message>
<message><source>Whether the link runs only from its first node to its second.</source><translation>该路段是否只能从起点驶向终点。</translation></message>
<message><source>Whether user cost includes the time spent charging.</source><translation>用户成本是否包含充电所花的时间。</translation></message>
<message><source>Whether user cost includes what drivers pay.</source><translation>用户成本是否包含司机支付的费用。</translation></message>
<message><source>Which is</source><translation>来源</translation></message>
<message><source>Which plan the row belongs to, where the table holds several.</source><translation>表中有多个方案时，该行所属的方案。</translation></message>
<message><source>Which site next?</source><translation>下一个站址选哪里？</translation></message>
<message><source>Which station serves each demand point.</source><translation>每个需求点由哪个站服务。</translation></message>
<message><source>Who goes where</source><translation>去向</translation></message>
<message><source>Who is covered</source><translation>谁被覆盖</translation></message>
<message><source>Who is left out</source><translation>谁被遗漏</translation></message>
<message><source>Who is left without</source><translation>未覆盖人群</translation></message>
<message><source>Who is left without, by {0}</source><translation>未覆盖人群（按{0}）</translation></message>
<message><source>Who is served</source><translation>服务效果</translation></message>
<message><source>Whole fronts</source><translation>完整前沿</translation></message>
<message><source>Why it ranks first</source><translation>为何排名第一</translation></message>
<message><source>Why this plan</source><translation>方案比选</translation></message>
<message><source>Wilcoxon's rank-sum test, two-sided. A run with no plan ranks last.</source><translation>Wilcoxon 双侧秩和检验。没有方案的运行排最后。</translation></message>
<message><source>Wins</source><translation>胜率</translation></message>
<message><source>With Profile's prices by hour, {0}.</source><translation>按“时段分布”表的分时价格，{0}。</translation></message>
<message><source>With Uses, the report counts those that each use reaches.</source><translation>有“充电场景”表时，报告会统计各场景覆盖的户数。</translation></message>
<message><source>With a plan</source><translation>有方案的</translation></message>
<message><source>With a station at every site, the coverage is {0}; {1} is {2}. No site is near enough to {3}. Add sites, or raise {4}.</source><translation>即使每个站址都建站，覆盖率也只有 {0}；而{1:t}为 {2}。没有站址离{3:t}足够近。请增加站址，或加大 {4:t}。</translation></message>
<message><source>With drivers, one charger counts for so many kW: {0}.</source><translation>对司机而言，一个充电桩相当于以下 kW 数：{0}。</translation></message>
<message><source>With every site built to its largest</source><translation>即使每个站址都建到最大</translation></message>
<message><source>With no Chargers sheet, stations have {0} to {1} '{2}' chargers of {3:g} kW at {4:,.0f} each.</source><translation>没有“充电桩”表，因此每站设 {0} 到 {1} 个“{2}”充电桩，每个 {3} kW，单价 {4}。</translation></message>
<message><source>With no Profile sheet, arrivals are even over the 24 hours.</source><translation>没有“时段分布”表，因此 24 小时均匀到站。</translation></message>
<message><source>With no Sites sheet, every demand point is a candidate site.</source><translation>没有“候选站址”表，因此每个需求点都是候选站址。</translation></message>
<message><source>With no congestion.</source><translation>无拥堵时的车速。</translation></message>
<message><source>With no, every site's cost_factor is 1.</source><translation>选“否”则所有站址的成本系数为 1。</translation></message>
<message><source>With only {0}, the daily shape is largely chance.</source><translation>只有 {0}，日内分布在很大程度上是偶然的。</translation></message>
<message><source>With stations_max at {0}</source><translation>最多站数为 {0} 时</translation></message>
<message><source>With the plan</source><translation>实施方案</translation></message>
<message><source>With under {0} stations, only the level of demand is fitted, and no range is narrowed.</source><translation>站点少于 {0} 个时，只拟合需求水平，也不收窄任何范围。</translation></message>
<message><source>Without '{0}' there is nothing to build. Leave out another level.</source><translation>没有“{0}”就无站可建。请改为排除其他等级。</translation></message>
<message><source>Without the plan</source><translation>不实施方案</translation></message>
<message><source>Without the plan, the same demand has only the stations that exist.</source><translation>不实施方案时，同样的需求只能使用已有站点。</translation></message>
<message><source>Without waiting places, arrivals stay below what the chargers can serve in every hour.</source><translation>未设等候车位时，每小时的到站量须低于充电桩的服务能力。</translation></message>
<message><source>Work</source><translation>工程</translation></message>
<message><source>Workbook format</source><translation>工作簿格式</translation></message>
<message><source>Worn-out equipment is bought again, outside the budget.</source><translation>到期设备重新购置，不占预算。</translation></message>
<message><source>Worst</source><translation>最差</translation></message>
<message><source>Worst distance</source><translation>最远距离</translation></message>
<message><source>Worst of all</source><translation>各方案中最差</translation></message>
<message><source>Worst wait</source><translation>最长等候</translation></message>
<message><source>Would break</source><translation>将违反</translation></message>
<message><source>Write columns of Demand with shares that add up to 1 or less, as in jobs = 0.3; shops = 0.2.</source><translation>请写出需求表的列及其占比，合计不超过 1，例如 jobs = 0.3; shops = 0.2。</translation></message>
<message><source>Writing</source><translation>正在写入</translation></message>
<message><source>Year</source><translation>年份</translation></message>
<message><source>Yearly cost of the best plan</source><translation>最佳方案的年成本</translation></message>
<message><source>Yearly gain</source><translation>年收益</translation></message>
<message><source>Years: demand falls from {0} to {1}. Each year's demand_factor multiplies Demand, not the year before, and a blank is 1.</source><translation>规划年份：需求从 {0} 年到 {1} 年下降。各年的需求系数乘的是“需求”表，而不是上一年；留空即为 1。</translation></message>
<message><source>Years: rival_factor has no effect, since Sites has no rivals.</source><translation>规划年份：“候选站址”表中没有竞争对手，因此对手增长系数不起作用。</translation></message>
<message><source>Years: the demand_factor of {0} multiplies Demand's {1} too. Clear it if that holds the growth.</source><translation>规划年份：{0} 年的需求系数也会乘以“需求”表的 {1}。若该列已包含增长，请清空系数。</translation></message>
<message><source>Years: the vehicles are {0}.</source><translation>规划年份：车辆数为 {0:t}。</translation></message>
<message><source>Years: where rival_factor is blank, the rivals' pull grows as the visits do: {0}.</source><translation>规划年份：对手增长系数为空时，竞争对手的引力随车次同步增长：{0:t}。</translation></message>
<message><source>Years: where rival_factor is blank, the rivals' sockets stay as many as they are.</source><translation>规划年份：竞争对手系数留空时，其慢充桩数量保持不变。</translation></message>
<message><source>Years: {0} comes life_years or more after the first, so it counts for one year only, and its equipment is then valued at what is left of it.</source><translation>规划年份：{0} 年距第一年已达使用年限，因此只计一年，其设备随后按残值计。</translation></message>
<message><source>Yes</source><translation>是</translation></message>
<message><source>Your own figures stay for {0}. Choose to replace them to take the log's.</source><translation>{0} 保留您自己的数值。如要采用记录中的数值，请选择替换。</translation></message>
<message><source>Your reasons have {0:,} characters, and the limit is {1:,}. Shorten them.</source><translation>您的理由有 {0} 个字符，而上限是 {1}。请缩短。</translation></message>
<message><source>Your stations are entered with {0}: {1} kW, where the file gives {2} kW.</source><translation>我方站点记为 {0:t}，共 {1} kW；文件中为 {2} kW。</translation></message>
<message><source>Zapmap Price Index, rapid, June 2024: 0.80 less 20% VAT</source><translation>Zapmap 快充价格指数，2024 年 6 月：0.80，扣除 20% 增值税</translation></message>
<message><source>Zapmap Price Index, slow and fast, June 2024: 0.57 less 20% VAT</source><translation>Zapmap 价格指数（慢充），2024 年 6 月：0.57 扣除 20% 增值税</translation></message>
<message><source>Zhang's genetic algorithm, for charge and swap.</source><translation>Zhang 的遗传算法，用于充电与换电。</translation></message>
<message><source>Zhang, convergence</source><translation>Zhang，收敛</translation></message>
<message><source>Zhang, land prices</source><translation>Zhang，地价</translation></message>
<message><source>Zhang, rank-sum tests</source><translation>Zhang，秩和检验</translation></message>
<message><source>Zhang, swap shares</source><translation>Zhang，换电比例</translation></message>
<message><source>Zhang, the two algorithms</source><translation>Zhang，两种算法</translation></message>
<message><source>a PDF</source><translation>PDF 文件</translation></message>
<message><source>a budget of {0:g} s</source><translation>限时 {0} 秒</translation></message>
<message><source>a budget of {0}</source><translation>限 {0:t}</translation></message>
<message><source>a charger close by</source><translation>附近有充电桩</translation></message>
<message><source>a count under {0}</source><translation>{0} 列的桩数</translation></message>
<message><source>a day</source><translation>次/天</translation></message>
<message><source>a district's budget or count of stations</source><translation>各区的预算或站数限制</translation></message>
<message><source>a formula with no saved value. Open the file in Excel and save it again.</source><translation>没有保存值的公式。请用 Excel 打开该文件并重新保存。</translation></message>
<message><source>a level</source><translation>等级</translation></message>
<message><source>a name in Levels</source><translation>“站点等级”表中的名称</translation></message>
<message><source>a number</source><translation>数字</translation></message>
<message><source>a preset's figure</source><translation>预设数据</translation></message>
<message><source>a price higher by {0} a kWh</source><translation>每 kWh 提价 {0}</translation></message>
<message><source>a station of the plan</source><translation>方案中的站点</translation></message>
<message><source>a study with no coordinates</source><translation>没有坐标的研究</translation></message>
<message><source>a study with only swap levels</source><translation>只有换电等级的研究</translation></message>
<message><source>a subsidy of {0:.0f}%</source><translation>补贴 {0}%</translation></message>
<message><source>a whole number</source><translation>整数</translation></message>
<message><source>a year</source><translation>每年</translation></message>
<message><source>about {0:.0%}</source><translation>约为 {0}</translation></message>
<message><source>above</source><translation>高于</translation></message>
<message><source>add about {0} to {1}</source><translation>使{1:t}增加约 {0:t}</translation></message>
<message><source>add at least</source><translation>至少新增</translation></message>
<message><source>all {0} of the {1} scenarios that had a plan</source><translation>{1} 个情景中有方案的全部 {0} 个</translation></message>
<message><source>all {0} scenarios</source><translation>全部 {0} 个情景</translation></message>
<message><source>an Excel workbook</source><translation>Excel 工作簿</translation></message>
<message><source>an id in Demand</source><translation>“需求”表中的编号</translation></message>
<message><source>an id in Demand, whose points are the sites</source><translation>“需求”表中的编号（需求点即站址）</translation></message>
<message><source>an id in Nodes</source><translation>“路口”表中的编号</translation></message>
<message><source>an id in Sites</source><translation>“候选站址”表中的编号</translation></message>
<message><source>an installed ultra-rapid unit in the EV Infrastructure Guide, 2021 to 2022</source><translation>《EV Infrastructure Guide》（2021 至 2022）中一台超快充桩的安装价</translation></message>
<message><source>an integer programme takes one objective only</source><translation>整数规划只接受一个目标</translation></message>
<message><source>and</source><translation>和</translation></message>
<message><source>and {0:,} more</source><translation>及另外 {0} 个</translation></message>
<message><source>arrivals that are even day and night</source><translation>昼夜到站均匀</translation></message>
<message><source>assignment = choice</source><translation>分配方式 = 自选</translation></message>
<message><source>assignment = directed</source><translation>分配方式 = 指派</translation></message>
<message><source>assignment = nearest</source><translation>分配方式 = 就近</translation></message>
<message><source>assignment = {0}</source><translation>分配方式 = {0:t}</translation></message>
<message><source>assignment is {0}, but with Uses drivers choose. Set assignment to choice.</source><translation>分配方式为{0:t}，但有“充电场景”表时由司机自行选择。请把分配方式设为司机选择。</translation></message>
<message><source>assumed</source><translation>假设值</translation></message>
<message><source>assumed, after a vendor's undated 200,000 for a transformer of 630 kVA</source><translation>假设值，参照某厂商未注明日期的 630 kVA 变压器报价 20 万元</translation></message>
<message><source>assumed, after a vendor's undated price for the hardware</source><translation>假设值，参照某厂商未注明日期的设备报价</translation></message>
<message><source>assumed, after fits of 0.3 to 1 at metered stations in five cities</source><translation>假设值，参照五个城市计量站点 0.3 至 1 的拟合结果</translation></message>
<message><source>assumed, after the Department for Transport's value for commuting</source><translation>假设值，参照英国交通部的通勤时间价值</translation></message>
<message><source>assumed, after what new ones sold among metered stations in five cities</source><translation>假设值，参照五个城市计量站点中新站的销量</translation></message>
<message><source>assumed, for cards and roaming</source><translation>假设值，用于支付和漫游</translation></message>
<message><source>assumed, in yuan</source><translation>假设值，以人民币计</translation></message>
<message><source>assumed, since no objective counts the drivers who are turned away</source><translation>假设值，因为没有目标计入流失的司机</translation></message>
<message><source>assumed, with software and insurance. Repairs alone are 1.2% in ICCT, EV CHARGE 1.2 documentation, 2024</source><translation>假设值，含软件和保险。ICCT《EV CHARGE 1.2》文档（2024）中仅维修为 1.2%</translation></message>
<message><source>assumed. A driver who finds so many cars waiting leaves</source><translation>假设值。司机见到这么多车在等候就会离开</translation></message>
<message><source>assumed. A quarter of businesses can be billed more (NREL, 2017)</source><translation>假设值。四分之一的企业可能更高（NREL，2017）</translation></message>
<message><source>assumed. A simulation gives the peak power</source><translation>假设值。仿真可给出峰值功率</translation></message>
<message><source>assumed: a short drive</source><translation>假设：短途驾车</translation></message>
<message><source>assumed: every fourth night</source><translation>假设：每四晚一次</translation></message>
<message><source>assumed: four days of driving</source><translation>假设：四天的行驶用电</translation></message>
<message><source>assumed: once a month</source><translation>假设：每月一次</translation></message>
<message><source>assumed: one car a night, and now and then one by day</source><translation>假设：每晚一辆车，白天偶尔一辆</translation></message>
<message><source>assumed: six hours of a driver's time, so that plans turn few drivers away</source><translation>假设值：相当于司机六小时的时间，使方案很少让司机流失</translation></message>
<message><source>assumed: stays of some hours, by day</source><translation>假设：白天停留数小时</translation></message>
<message><source>assumed: the homes with no place to charge</source><translation>假设：没有充电车位的家庭</translation></message>
<message><source>assumed: the low-voltage grid has room</source><translation>假设：低压电网有余量</translation></message>
<message><source>at metered stations in five cities, a 22 kW socket sold 1.2 times what a 7 kW one did, and a rapid charger 7 to 15 times</source><translation>在五个城市的计量站点，22 kW 插座的销量是 7 kW 插座的 1.2 倍，快充桩是其 7 至 15 倍</translation></message>
<message><source>at substation {0}</source><translation>（变电站 {0}）</translation></message>
<message><source>banned site</source><translation>禁建站址</translation></message>
<message><source>battery swap</source><translation>换电</translation></message>
<message><source>below</source><translation>低于</translation></message>
<message><source>both</source><translation>两者</translation></message>
<message><source>boundary</source><translation>边界</translation></message>
<message><source>breaks a limit</source><translation>违反约束</translation></message>
<message><source>build</source><translation>新建</translation></message>
<message><source>built earlier</source><translation>此前已建</translation></message>
<message><source>cable</source><translation>电缆</translation></message>
<message><source>cable_per_km has no effect, since there is no sheet Substations.</source><translation>没有“变电站”表，因此每公里电缆造价不起作用。</translation></message>
<message><source>candidate site</source><translation>候选站址</translation></message>
<message><source>cannot grow into {0}</source><translation>不能扩建为 {0}</translation></message>
<message><source>capped</source><translation>已截断</translation></message>
<message><source>cars of any fuel</source><translation>各种燃料的汽车</translation></message>
<message><source>cars take about 27% of the rating at ultra-rapid chargers (Zapmap, 2025)</source><translation>在超快充桩上，车辆约取用额定功率的 27%（Zapmap，2025）</translation></message>
<message><source>cars that take full power (no mean_kw)</source><translation>车辆按满功率充电（未填平均功率）</translation></message>
<message><source>cars took 28 kW in 4,777 visits to chargers of 50 kW (Dundee City Council, 2018)</source><translation>在 50 kW 充电桩的 4,777 次充电中，车辆平均取用 28 kW（邓迪市议会，2018）</translation></message>
<message><source>cars took 34% of the rating in 1,878 visits to a rapid station of 172.5 kW (EPFL, Level 3 EV charging dataset, 2022 to 2023)</source><translation>在一座 172.5 kW 快充站的 1,878 次充电（EPFL，Level 3 EV charging 数据集，2022 至 2023）中，车辆平均取用额定功率的 34%</translation></message>
<message><source>charge points</source><translation>个充电枪</translation></message>
<message><source>charging</source><translation>充电</translation></message>
<message><source>close by</source><translation>在附近</translation></message>
<message><source>closed or out of service</source><translation>已关闭或停用</translation></message>
<message><source>column {0}</source><translation>{0} 列</translation></message>
<message><source>columns</source><translation>各列</translation></message>
<message><source>congested road</source><translation>拥堵道路</translation></message>
<message><source>cost at least</source><translation>至少需</translation></message>
<message><source>coverage</source><translation>覆盖率</translation></message>
<message><source>coverage needs a radius. Set cover_radius, the longest trip that counts as close.</source><translation>覆盖率需要一个半径。请设置覆盖半径，即算作就近的最长行程。</translation></message>
<message><source>cut {0} by about {1}</source><translation>使{0:t}减少约 {1:t}</translation></message>
<message><source>c₁: towards the particle's own best.</source><translation>c₁：朝向粒子自身的最好位置。</translation></message>
<message><source>c₂: towards a plan of the archive.</source><translation>c₂：朝向存档中的某个方案。</translation></message>
<message><source>days</source><translation>天</translation></message>
<message><source>degrees</source><translation>度</translation></message>
<message><source>demand</source><translation>需求</translation></message>
<message><source>demand, by vehicles</source><translation>需求（按车辆数）</translation></message>
<message><source>demand_weights is '{0}'. {1}</source><translation>demand_weights 为“{0}”。{1}</translation></message>
<message><source>demand_weights names '{0}', and Demand has no such column.{1} Correct it, or clear it.</source><translation>demand_weights 提到“{0}”，但需求表没有该列。{1}请更正或清空。</translation></message>
<message><source>detour is {0:g}, which makes roads shorter than a straight line.</source><translation>绕行系数为 {0}，这使道路比直线还短。</translation></message>
<message><source>directed assignments are too many to list</source><translation>指定分配的组合太多，无法列举</translation></message>
<message><source>district</source><translation>分区</translation></message>
<message><source>district, roughly</source><translation>行政区（大致范围）</translation></message>
<message><source>district{0} {1}</source><translation>行政区 {1}</translation></message>
<message><source>draw at least</source><translation>至少需</translation></message>
<message><source>draws {0} kW</source><translation>的功率为 {0} kW</translation></message>
<message><source>drivers with no driveway</source><translation>无自有车位的司机</translation></message>
<message><source>each charger's price in the sheet Chargers</source><translation>“充电桩”表中各充电桩的价格</translation></message>
<message><source>electric vehicles</source><translation>电动汽车</translation></message>
<message><source>enlarge</source><translation>扩建</translation></message>
<message><source>enlarged in {0}</source><translation>{0} 年扩建</translation></message>
<message><source>entropy weights</source><translation>熵权</translation></message>
<message><source>ev_share does not apply, since Demand counts electric vehicles already. Use demand_factor. {0}</source><translation>“需求”表给出的已是电动汽车数量，因此电动汽车占比不适用。请改用需求系数。{0:t}</translation></message>
<message><source>ev_share is blank for {0}, and so is the setting. Enter that year's share.</source><translation>{0} 年的电动汽车占比为空，设置中也为空。请填入当年的占比。</translation></message>
<message><source>even</source><translation>均匀</translation></message>
<message><source>every person counted as a vehicle</source><translation>每个人都被算作一辆车</translation></message>
<message><source>evplanner's default</source><translation>evplanner 的默认值</translation></message>
<message><source>existing station</source><translation>已有站点</translation></message>
<message><source>existing station, enlarged</source><translation>已有站点，扩建</translation></message>
<message><source>existing swap station</source><translation>已有换电站</translation></message>
<message><source>fast only</source><translation>仅快充</translation></message>
<message><source>fees</source><translation>充电费</translation></message>
<message><source>flow is blank. Enter the vehicles a day, or 0.</source><translation>车流量为空。请输入每天的车辆数，或 0。</translation></message>
<message><source>for {0:g} s</source><translation>运行 {0} 秒</translation></message>
<message><source>for {0}</source><translation>（{0}）</translation></message>
<message><source>from this file</source><translation>来自此文件</translation></message>
<message><source>fuel and parking</source><translation>加油站和停车场</translation></message>
<message><source>gained</source><translation>新增的</translation></message>
<message><source>gets {0} arrivals in its busiest hour and can serve {1}</source><translation>最忙的一小时有 {0} 车次到达，而只能服务 {1}</translation></message>
<message><source>gets {0} visits a day and can serve {1}</source><translation>每天有 {0} 车次，而只能服务 {1}</translation></message>
<message><source>grown</source><translation>扩建</translation></message>
<message><source>hardware, installation and planning, from ICCT, EV CHARGE 1.2 documentation, 2024</source><translation>设备、安装和规划费用，据 ICCT《EV CHARGE 1.2》文档（2024）</translation></message>
<message><source>has a mean wait, in minutes, of {0}</source><translation>的平均等候为 {0} 分钟</translation></message>
<message><source>has a peak wait, in minutes, of {0}</source><translation>的高峰等候为 {0} 分钟</translation></message>
<message><source>has a wait without end</source><translation>的等候没有尽头</translation></message>
<message><source>has capacity for {0} visits a day, and demand is {1}</source><translation>容量为每天 {0} 车次，而需求为 {1}</translation></message>
<message><source>has no site within reach of point {0}</source><translation>没有需求点 {0} 可达的站址</translation></message>
<message><source>has no station</source><translation>没有站可去</translation></message>
<message><source>has {0} kW for each kWh a day</source><translation>每 kWh 日电量对应 {0} kW</translation></message>
<message><source>has {0} of the {1} sites that a plan needs</source><translation>只有 {0} 个站址，而方案需要 {1} 个</translation></message>
<message><source>has {0} visits a day</source><translation>每天有 {0} 车次</translation></message>
<message><source>have at least</source><translation>至少有</translation></message>
<message><source>headers</source><translation>表头</translation></message>
<message><source>high demand</source><translation>需求偏高</translation></message>
<message><source>high demand or prices</source><translation>需求或价格偏高</translation></message>
<message><source>hours a day</source><translation>小时/天</translation></message>
<message><source>households</source><translation>家庭</translation></message>
<message><source>households in Great Britain with no off-street parking (Field Dynamics and Zapmap, 2024)</source><translation>英国没有路外车位的家庭（Field Dynamics 与 Zapmap，2024）</translation></message>
<message><source>households with no driveway</source><translation>无自有车位的家庭</translation></message>
<message><source>hypervolume</source><translation>超体积</translation></message>
<message><source>in both plans</source><translation>两个方案都有</translation></message>
<message><source>in district {0}</source><translation>（行政区 {0}）</translation></message>
<message><source>in the target for {0}</source><translation>（目标 {0}）</translation></message>
<message><source>in the year {0}</source><translation>（{0} 年）</translation></message>
<message><source>in {0}</source><translation>（{0} 年）</translation></message>
<message><source>index</source><translation>索引</translation></message>
<message><source>infinite</source><translation>无穷大</translation></message>
<message><source>investment</source><translation>投资</translation></message>
<message><source>is {0} {1} from its station</source><translation>距其站点 {0} {1:t}</translation></message>
<message><source>it builds charging stations, and the study has only swap levels.</source><translation>它只建充电站，而此研究只有换电等级。</translation></message>
<message><source>it chooses among sites, and every site is excluded.</source><translation>它在站址中选择，而所有站址都是禁建。</translation></message>
<message><source>it does not cover {0}.</source><translation>它不支持{0:t}。</translation></message>
<message><source>it keeps the distance of each of {0:,} pairs of places, and the limit is {1:,}.</source><translation>它要保存 {0} 对地点的距离，而上限是 {1}。</translation></message>
<message><source>it moves stations over a map, and the study has no coordinates.</source><translation>它在地图上移动站点，而此研究没有坐标。</translation></message>
<message><source>it needs a list of sites, and placement is anywhere.</source><translation>它需要站址列表，而选址方式是任意位置。</translation></message>
<message><source>its process ended without an answer, perhaps for want of memory.</source><translation>其进程没有给出结果就结束了，可能是内存不足。</translation></message>
<message><source>kW</source><translation>kW</translation></message>
<message><source>kW a daily kWh</source><translation>kW/日kWh</translation></message>
<message><source>kWh</source><translation>kWh</translation></message>
<message><source>kWh a day</source><translation>kWh/天</translation></message>
<message><source>kWh a year</source><translation>kWh/年</translation></message>
<message><source>kind of charging</source><translation>充电类型</translation></message>
<message><source>km</source><translation>公里</translation></message>
<message><source>km/h</source><translation>km/h</translation></message>
<message><source>large grants</source><translation>补贴很高</translation></message>
<message><source>least and most are both blank. Enter one of them.</source><translation>下限和上限都为空。请填写其中一项。</translation></message>
<message><source>least is {0} and most is {1}. Lower least or raise most.</source><translation>下限为 {0}，而上限为 {1}。请调低下限或调高上限。</translation></message>
<message><source>limits on a substation or a district</source><translation>变电站或行政区的限制</translation></message>
<message><source>lost</source><translation>去掉的</translation></message>
<message><source>lost_visit_cost puts a price on that.</source><translation>可用“每次流失成本”为此计价。</translation></message>
<message><source>margin</source><translation>毛利</translation></message>
<message><source>max_distance ({0} {1})</source><translation>最大距离（{0} {1:t}）</translation></message>
<message><source>max_kw and max_chargers</source><translation>电网功率上限和车位上限</translation></message>
<message><source>max_unserved_share can limit that.</source><translation>可用“未获服务比例上限”加以限制。</translation></message>
<message><source>max_unserved_share where drivers are turned away</source><translation>有车次流失时的未获服务比例上限</translation></message>
<message><source>mean trip</source><translation>平均行程</translation></message>
<message><source>mean_kw is {0}, above the charger's kw of {1}. Enter the power that cars really take, or leave it blank.</source><translation>平均功率为 {0}，高于该充电桩的额定功率 {1}。请填写车辆实际取用的功率，或留空。</translation></message>
<message><source>measured elsewhere</source><translation>别处的实测值</translation></message>
<message><source>merged with the cell above, whose number may be meant for both. Give each row its own.</source><translation>与上方单元格合并，其数字可能是两行共用的。请为每行分别填写。</translation></message>
<message><source>met</source><translation>已达到</translation></message>
<message><source>miles</source><translation>英里</translation></message>
<message><source>million</source><translation>百万</translation></message>
<message><source>min is {0} and max is {1}. Lower min or raise max.</source><translation>最少为 {0}，而最多为 {1}。请调低最少或调高最多。</translation></message>
<message><source>min_coverage needs a radius. Give {0} a cover_radius, or set cover_radius for all.</source><translation>覆盖率下限需要覆盖半径。请为 {0} 填写覆盖半径，或设置全局的覆盖半径。</translation></message>
<message><source>min_coverage needs a radius. Set cover_radius, the longest trip that counts as close.</source><translation>覆盖率下限需要覆盖半径。请设置覆盖半径，即算作就近的最长行程。</translation></message>
<message><source>min_spacing, max_spacing and vehicle_range need the sites' coordinates.</source><translation>最小站距、最大站距和续航里程需要站址的坐标。</translation></message>
<message><source>min_spacing, max_spacing and vehicle_range need the sites' coordinates. {0}</source><translation>最小站距、最大站距和续航里程需要站址的坐标。{0:t}</translation></message>
<message><source>minutes</source><translation>分钟</translation></message>
<message><source>missed</source><translation>未达到</translation></message>
<message><source>money</source><translation>money</translation></message>
<message><source>money a kW</source><translation>money/kW</translation></message>
<message><source>money a kW a month</source><translation>money/kW/月</translation></message>
<message><source>money a kWh</source><translation>money/kWh</translation></message>
<message><source>money a km</source><translation>money/公里</translation></message>
<message><source>money a mile</source><translation>money/英里</translation></message>
<message><source>money a year</source><translation>money/年</translation></message>
<message><source>money an hour</source><translation>money/小时</translation></message>
<message><source>more orange where worse served</source><translation>橙色越浓服务越差</translation></message>
<message><source>mph</source><translation>英里/小时</translation></message>
<message><source>never</source><translation>无法收回</translation></message>
<message><source>never pays back</source><translation>永远收不回投资</translation></message>
<message><source>new</source><translation>新建</translation></message>
<message><source>new chargers</source><translation>新增充电桩</translation></message>
<message><source>new chargers and swap bays</source><translation>新增充电桩和换电工位</translation></message>
<message><source>new in {0}</source><translation>{0} 年新建</translation></message>
<message><source>new in {0}, by size</source><translation>{0} 年新建（按规模）</translation></message>
<message><source>new sockets</source><translation>个新建慢充桩</translation></message>
<message><source>new sockets, by number</source><translation>新建慢充桩（按数量）</translation></message>
<message><source>new station</source><translation>新建站点</translation></message>
<message><source>new station, by size</source><translation>新建站点（按规模）</translation></message>
<message><source>new swap station</source><translation>新建换电站</translation></message>
<message><source>next site, by gain</source><translation>下一站址，按收益</translation></message>
<message><source>no charger close by</source><translation>附近没有充电桩</translation></message>
<message><source>no cost for the grid</source><translation>没有电网费用</translation></message>
<message><source>no district</source><translation>无分区</translation></message>
<message><source>no rent</source><translation>没有租金</translation></message>
<message><source>no rivals</source><translation>没有竞争对手</translation></message>
<message><source>no set budget</source><translation>不限时</translation></message>
<message><source>no station</source><translation>无站点</translation></message>
<message><source>no value</source><translation>空值</translation></message>
<message><source>none</source><translation>无</translation></message>
<message><source>not for electric cars</source><translation>不面向电动汽车</translation></message>
<message><source>noted as assumed</source><translation>备注为假设</translation></message>
<message><source>notes</source><translation>注释</translation></message>
<message><source>number {0}</source><translation>{0} 号</translation></message>
<message><source>of all visits needed to pay</source><translation>保本所需到站比例</translation></message>
<message><source>of least total cost</source><translation>总成本最低</translation></message>
<message><source>of most profit</source><translation>利润最高</translation></message>
<message><source>of visits find a charger free</source><translation>的充电需求能找到空闲桩</translation></message>
<message><source>on the grid EPSG {0}, these places fit only with x as north, so they are read swapped.</source><translation>在 EPSG {0} 坐标系中，只有以 x 为北向时这些地点才合理，因此已对调读取。</translation></message>
<message><source>one, two or three metrics, with commas between</source><translation>一至三个指标，用逗号隔开</translation></message>
<message><source>only in the other plan</source><translation>仅另一方案有</translation></message>
<message><source>only one objective may be a worst_distance, a peak_wait or a least_coverage. Keep one of each.</source><translation>最远距离、高峰等候和最低分区覆盖率各自只能作为一个优化目标。请各保留一个。</translation></message>
<message><source>only planned</source><translation>仅在规划中</translation></message>
<message><source>or</source><translation>或</translation></message>
<message><source>our default</source><translation>我们的默认值</translation></message>
<message><source>our share over {0:.0%}</source><translation>我方份额高于 {0}</translation></message>
<message><source>our share under {0:.0%}</source><translation>我们的份额低于 {0}</translation></message>
<message><source>our visits, darker where denser</source><translation>我们的车次，越密越深</translation></message>
<message><source>over {0:.0%}</source><translation>高于 {0}</translation></message>
<message><source>over {0:.0%} unserved</source><translation>超过 {0} 未获服务</translation></message>
<message><source>over {0}</source><translation>超过 {0}</translation></message>
<message><source>over {0} years</source><translation>超过 {0} 年</translation></message>
<message><source>overload</source><translation>过载</translation></message>
<message><source>overloaded</source><translation>超负荷</translation></message>
<message><source>p</source><translation>p</translation></message>
<message><source>p (Holm)</source><translation>p（Holm）</translation></message>
<message><source>pair</source><translation>对站点</translation></message>
<message><source>pays back in {0:.1f} years</source><translation>{0} 年收回投资</translation></message>
<message><source>people</source><translation>人口</translation></message>
<message><source>pinned site</source><translation>必建站址</translation></message>
<message><source>placement = anywhere</source><translation>选址方式 = 任意位置</translation></message>
<message><source>placement = sites</source><translation>选址方式 = 候选站址</translation></message>
<message><source>placement = {0}</source><translation>选址方式 = {0:t}</translation></message>
<message><source>placement is anywhere, and {0} by place needs sites. Set placement to sites.</source><translation>选址方式为任意位置，而按地点统计{0:t}需要站址。请将选址方式设为限于站址。</translation></message>
<message><source>placement is anywhere, and {0} needs a list of sites. Set placement to sites.</source><translation>选址方式为任意位置，而{0:t}需要站址列表。请将选址方式设为限于站址。</translation></message>
<message><source>placement is anywhere, but only trips to sites are listed.</source><translation>选址方式为任意位置，但表中只有到站址的行程。</translation></message>
<message><source>placement is anywhere, but only trips to sites are listed. {0}</source><translation>选址方式为任意位置，但表中只有到站址的行程。{0:t}</translation></message>
<message><source>point</source><translation>需求点</translation></message>
<message><source>points</source><translation>个百分点</translation></message>
<message><source>point{0} {1}</source><translation>需求点 {1}</translation></message>
<message><source>power</source><translation>功率</translation></message>
<message><source>profit</source><translation>利润</translation></message>
<message><source>purchase_per_kwh is above {0}, so every visit loses money.</source><translation>购电价高于{0:t}，因此每个车次都亏损。</translation></message>
<message><source>queue = continuous</source><translation>排队模型 = 连续</translation></message>
<message><source>queue = hourly</source><translation>排队模型 = 逐时稳态</translation></message>
<message><source>queue = {0}</source><translation>排队模型 = {0:t}</translation></message>
<message><source>range × {0}</source><translation>续航 × {0}</translation></message>
<message><source>range_factor has no effect, since vehicle_range is blank.</source><translation>续航里程为空，续航系数不起作用。</translation></message>
<message><source>rank is blank. Enter the rank of the plan that this station belongs to.</source><translation>排名为空。请输入此站所属方案的排名。</translation></message>
<message><source>rapid sessions (Zapmap, second quarter of 2025) over battery cars (SMMT, 2024). The fleet has grown since, so this is high</source><translation>快充次数（Zapmap，2025 年第二季度）除以纯电动车数（SMMT，2024）。此后保有量已增长，故此值偏高</translation></message>
<message><source>reach</source><translation>可达范围</translation></message>
<message><source>required or existing</source><translation>必建或已有</translation></message>
<message><source>rival</source><translation>竞争对手</translation></message>
<message><source>rival, by power</source><translation>竞争对手，按功率</translation></message>
<message><source>road</source><translation>道路</translation></message>
<message><source>row {0}</source><translation>第 {0} 行</translation></message>
<message><source>row{0} {1}</source><translation>第 {1:t} 行</translation></message>
<message><source>s</source><translation>秒</translation></message>
<message><source>scaled to this rating: 22 kWh in 42 minutes: US Department of Energy, paid rapid sessions, 2023</source><translation>按此额定功率折算：42 分钟充 22 kWh：美国能源部，付费快充记录，2023</translation></message>
<message><source>scaled to this rating: cars take about 27% of the rating at ultra-rapid chargers (Zapmap, 2025)</source><translation>按此额定功率折算：在超快充桩上，车辆约取用额定功率的 27%（Zapmap，2025）</translation></message>
<message><source>scaled to this rating: cars took 28 kW in 4,777 visits to chargers of 50 kW (Dundee City Council, 2018)</source><translation>按此额定功率折算：在 50 kW 充电桩的 4,777 次充电中，车辆平均取用 28 kW（邓迪市议会，2018）</translation></message>
<message><source>scaled to this rating: cars took 34% of the rating in 1,878 visits to a rapid station of 172.5 kW (EPFL, Level 3 EV charging dataset, 2022 to 2023)</source><translation>按此额定功率折算：在一座 172.5 kW 快充站的 1,878 次充电（EPFL，Level 3 EV charging 数据集，2022 至 2023）中，车辆平均取用额定功率的 34%</translation></message>
<message><source>serves {0} vehicles</source><translation>服务 {0} 辆车</translation></message>
<message><source>service area</source><translation>服务区</translation></message>
<message><source>settled</source><translation>已稳定</translation></message>
<message><source>share</source><translation>比例</translation></message>
<message><source>share a year</source><translation>比例/年</translation></message>
<message><source>sheet '{0}'</source><translation>工作表“{0}”</translation></message>
<message><source>site{0} {1}</source><translation>站址 {1}</translation></message>
<message><source>slow only</source><translation>仅慢充</translation></message>
<message><source>slow road</source><translation>缓行道路</translation></message>
<message><source>soc_start is {0:g} and soc_end is {1:g}. Charging power is taken as constant, which holds only from 0.2 to 0.9, so real visits take longer.</source><translation>到站电量为 {0}，离站电量为 {1}。模型假定充电功率恒定，这只在 0.2 到 0.9 之间成立，因此实际充电更久。</translation></message>
<message><source>sockets built earlier</source><translation>此前已建的慢充桩</translation></message>
<message><source>some places have their latitude first, and are read swapped: {0}.</source><translation>有些地点把纬度写在前面，已对调读取：{0}。</translation></message>
<message><source>some text</source><translation>文本</translation></message>
<message><source>station</source><translation>站点</translation></message>
<message><source>station_cost, user_cost</source><translation>建站年成本、用户成本</translation></message>
<message><source>stations</source><translation>站点数</translation></message>
<message><source>stations to build</source><translation>待建站点</translation></message>
<message><source>stations_min is {0} and stations_max is {1}</source><translation>最少站数为 {0}，最多站数为 {1}</translation></message>
<message><source>station{0} {1}</source><translation>站点 {1}</translation></message>
<message><source>substation</source><translation>变电站</translation></message>
<message><source>substation with room</source><translation>尚有余量的变电站</translation></message>
<message><source>substation, over {0:.0%} used</source><translation>变电站，已用超过 {0}</translation></message>
<message><source>substation{0} {1}</source><translation>变电站 {1}</translation></message>
<message><source>swap station built earlier</source><translation>此前已建的换电站</translation></message>
<message><source>swap_share cannot be used where years have their own vehicles or ev_share. Use demand_factor.</source><translation>各年有自己的车辆数或电动汽车占比时，不能使用“转为换电的比例”。请改用需求系数。</translation></message>
<message><source>the budget</source><translation>预算</translation></message>
<message><source>the coordinates under {0} are the wrong way round, and are read swapped.</source><translation>{0:t} 之下的坐标写反了，已对调读取。</translation></message>
<message><source>the demand</source><translation>需求</translation></message>
<message><source>the error value {0}. Mend its formula, or type the value.</source><translation>错误值 {0}。请修正公式，或直接输入数值。</translation></message>
<message><source>the fewest allowed is {0}</source><translation>最少须有 {0} 个</translation></message>
<message><source>the hours of arrival of 1,878 visits to a rapid station of 172.5 kW (EPFL, Level 3 EV charging dataset, 2022 to 2023)</source><translation>一座 172.5 kW 快充站的 1,878 次充电（EPFL，Level 3 EV charging 数据集，2022 至 2023）的到站时刻</translation></message>
<message><source>the households</source><translation>家庭</translation></message>
<message><source>the money in the sheet Uses</source><translation>“充电场景”表中的金额</translation></message>
<message><source>the objective least_coverage</source><translation>目标“最低分区覆盖率”</translation></message>
<message><source>the objective load_factor</source><translation>以负荷率为目标</translation></message>
<message><source>the places fall outside the area that EPSG {0} is for. Check the code, and which column is x.</source><translation>这些地点不在 EPSG {0} 的适用区域内。请检查代码，以及哪一列是 x。</translation></message>
<message><source>the plan leaves it out</source><translation>方案中没有它</translation></message>
<message><source>the sheet Substations</source><translation>“变电站”表</translation></message>
<message><source>the sheet Targets</source><translation>“规划目标”表</translation></message>
<message><source>the sheet Uses</source><translation>“充电场景”表</translation></message>
<message><source>the sheet Years</source><translation>“规划年份”表</translation></message>
<message><source>the sum of the budgets up to then</source><translation>截至当年的预算之和</translation></message>
<message><source>the usual test of a walk in the UK (Field Dynamics and Zapmap, 2020)</source><translation>英国常用的步行标准（Field Dynamics 与 Zapmap，2020）</translation></message>
<message><source>the {0}</source><translation>{0:t}</translation></message>
<message><source>the {0} {1}</source><translation>{0} 户{1}</translation></message>
<message><source>there are too many mixes of chargers to try them all.</source><translation>充电桩组合太多，无法逐一尝试。</translation></message>
<message><source>there are too many sets of sites to try each (the limit is {0:,})</source><translation>站址组合太多，无法逐一尝试（上限是 {0}）</translation></message>
<message><source>to</source><translation>至</translation></message>
<message><source>to deliver {0} kWh a day</source><translation>以便每天供电 {0} kWh</translation></message>
<message><source>to pay back (likely {0})</source><translation>回收投资（可能为 {0}）</translation></message>
<message><source>totals</source><translation>合计</translation></message>
<message><source>trip</source><translation>行程</translation></message>
<message><source>turned away</source><translation>流失比例</translation></message>
<message><source>two objectives that are the same worst case</source><translation>两个目标是同一种最差情形</translation></message>
<message><source>under {0:.0%}</source><translation>低于 {0}</translation></message>
<message><source>under {0}</source><translation>（受{0:t}限制）</translation></message>
<message><source>under {0} minutes</source><translation>不到 {0} 分钟</translation></message>
<message><source>unserved_share is of a whole use. Clear where, or set a target on coverage.</source><translation>未获服务比例针对整个场景。请清空“范围”，或改为对覆盖率设目标。</translation></message>
<message><source>until it had settled</source><translation>运行至稳定</translation></message>
<message><source>utilisation</source><translation>利用率</translation></message>
<message><source>vehicles</source><translation>辆</translation></message>
<message><source>vehicles a day</source><translation>辆/天</translation></message>
<message><source>vehicles and {0} are both blank. Enter one of them.</source><translation>车辆数和{0:t}都为空。请填写其中一项。</translation></message>
<message><source>visits a day</source><translation>次/天</translation></message>
<message><source>visits a day in {0}</source><translation>{0} 年日均车次</translation></message>
<message><source>visits to the selected station</source><translation>前往所选站点的车次</translation></message>
<message><source>visits_per_vehicle is now {0}, so that each vehicle takes as much energy as before.</source><translation>visits_per_vehicle 现为 {0}，使每辆车的用电量与之前相同。</translation></message>
<message><source>w at the end.</source><translation>结束时的 w。</translation></message>
<message><source>w at the start.</source><translation>开始时的 w。</translation></message>
<message><source>wait</source><translation>等候</translation></message>
<message><source>waived until 2030 by the NDRC and the NEA, 2023</source><translation>国家发展改革委、国家能源局（2023）：2030 年前免收</translation></message>
<message><source>what drivers pay</source><translation>司机支付的价格</translation></message>
<message><source>what is left after revenue_share</source><translation>扣除收入分成后的余额</translation></message>
<message><source>where is '{0}'. Enter a column of Demand and a value, as in: district = North.</source><translation>范围为 '{0}'。请填写“需求”表的一列及其取值，例如：district = 北区。</translation></message>
<message><source>where {0}</source><translation>（{0}）</translation></message>
<message><source>within a {0}-minute walk</source><translation>在步行 {0} 分钟内</translation></message>
<message><source>within range</source><translation>续航可达</translation></message>
<message><source>within {0}</source><translation>在 {0} 内</translation></message>
<message><source>x</source><translation>x</translation></message>
<message><source>x and y are in different units. Use one.</source><translation>x 和 y 的单位不同。请统一。</translation></message>
<message><source>x and y are read as km, which puts all the demand within {0} km. They look like degrees: if they are, give them the headers lon and lat.</source><translation>x 和 y 按公里读取，这样全部需求都在 {0} 公里之内。它们像是经纬度；若是，请把表头改为经度和纬度。</translation></message>
<message><source>x and y are read as km, which spreads the demand over {0} km. If they are metres, set xy_unit to m.</source><translation>x 和 y 按公里读取，这样需求的跨度达 {0} 公里。若单位是米，请把平面坐标单位设为米。</translation></message>
<message><source>x and y look like degrees, and are read as degrees. If they are km, set xy_unit to km.</source><translation>x 和 y 像是经纬度，已按经纬度读取。若单位是公里，请把平面坐标单位设为公里。</translation></message>
<message><source>x and y look like the numbers of cells, so the places are read from '{0}'.</source><translation>x 和 y 像是网格的行列号，因此位置取自“{0}”列。</translation></message>
<message><source>x and y reach {0}, which is too far for km. They may be metres or feet. Set xy_unit, or set the EPSG code of their grid.</source><translation>x 和 y 达到 {0}，作为公里太大了。单位可能是米或英尺。请设置平面坐标单位，或其投影坐标系的 EPSG 代码。</translation></message>
<message><source>y</source><translation>y</translation></message>
<message><source>yards</source><translation>码</translation></message>
<message><source>year is blank.</source><translation>年份为空。</translation></message>
<message><source>years</source><translation>年</translation></message>
<message><source>your own</source><translation>自拟</translation></message>
<message><source>your own weights</source><translation>自定权重</translation></message>
<message><source>zone, darker where denser</source><translation>分区，越密越深</translation></message>
<message><source>{0:,.0f} charger{1}</source><translation>{0} 个充电桩</translation></message>
<message><source>{0:,.0f} existing station{1}</source><translation>{0} 座已有站</translation></message>
<message><source>{0:,.0f} iteration{1}</source><translation>{0} 次迭代</translation></message>
<message><source>{0:,.0f} link{1}</source><translation>{0} 个路段</translation></message>
<message><source>{0:,.0f} more case{1}</source><translation>{0} 处</translation></message>
<message><source>{0:,.0f} more limit{1}</source><translation>{0} 项限制</translation></message>
<message><source>{0:,.0f} new station{1}</source><translation>{0} 座新站</translation></message>
<message><source>{0:,.0f} other pair{1}</source><translation>另外 {0} 对</translation></message>
<message><source>{0:,.0f} place{1}</source><translation>{0} 处</translation></message>
<message><source>{0:,.0f} point{1}</source><translation>{0} 个点</translation></message>
<message><source>{0:,.0f} record{1}</source><translation>{0} 条记录</translation></message>
<message><source>{0:,.0f} rival{1}</source><translation>{0} 个竞争对手</translation></message>
<message><source>{0:,.0f} row{1}</source><translation>{0} 行</translation></message>
<message><source>{0:,.0f} scenario{1}</source><translation>{0} 个情景</translation></message>
<message><source>{0:,.0f} site{1}</source><translation>{0} 个站址</translation></message>
<message><source>{0:,.0f} socket{1}</source><translation>{0} 个慢充桩</translation></message>
<message><source>{0:,.0f} station{1}</source><translation>{0} 座站</translation></message>
<message><source>{0:,} more {1}s break it too.</source><translation>另有 {0} 处（{1:t}）也违反此约束。</translation></message>
<message><source>{0:,} pairs of a point and a site are too many for an integer programme</source><translation>{0} 对需求点与站址，对整数规划来说太多</translation></message>
<message><source>{0:.1%} of visits are turned away. {1}</source><translation>有 {0} 的车次流失。{1:t}</translation></message>
<message><source>{0:g}, {1:g} is far from the other places. Enter the real one.</source><translation>{0}, {1} 远离其他地点。请输入真实的位置。</translation></message>
<message><source>{0:g}, {1:g} to {2:g}, {3:g}</source><translation>{0}, {1} 至 {2}, {3}</translation></message>
<message><source>{0} (likely {1})</source><translation>{0}（可能为 {1}）</translation></message>
<message><source>{0} (recommended)</source><translation>{0}（推荐）</translation></message>
<message><source>{0} (the limit is {1:,})</source><translation>{0:t}（上限是 {1}）</translation></message>
<message><source>{0} (with no columns demand, site and km, the sheet is read as a matrix)</source><translation>{0:t}（没有需求点、站址和里程三列时，此表按矩阵读取）</translation></message>
<message><source>{0} ({1})</source><translation>{0:t}（{1}）</translation></message>
<message><source>{0} = {1}</source><translation>{0:t} = {1}</translation></message>
<message><source>{0} = {1} for {2}</source><translation>{2} 的{0:t} = {1}</translation></message>
<message><source>{0} Any one of these would make it pay: {1}.</source><translation>{0}以下任一项都能使其盈利：{1:t}。</translation></message>
<message><source>{0} Both must be open.</source><translation>{0}而两者都必须开放。</translation></message>
<message><source>{0} Check that no place is listed twice.</source><translation>{0:t}请检查是否有地点重复列出。</translation></message>
<message><source>{0} Demand, prices and rivals stay as they are for the stations' whole life.</source><translation>{0:t}在站点的整个寿命期内，需求、价格和竞争对手保持不变。</translation></message>
<message><source>{0} Enter {1}.</source><translation>{0:t}请输入 {1}。</translation></message>
<message><source>{0} It also has the least total cost.</source><translation>{0}它的总成本也最低。</translation></message>
<message><source>{0} It has {1}.</source><translation>{0}它有 {1}。</translation></message>
<message><source>{0} M</source><translation>{0} 百万</translation></message>
<message><source>{0} No row of this sheet can be used.</source><translation>{0:t}此表没有可用的行。</translation></message>
<message><source>{0} Plan 1 is proven within {1} of that.</source><translation>{0}已证明方案 1 与之相差不超过 {1}。</translation></message>
<message><source>{0} Plan {1} has the least total cost, {2}% below it.</source><translation>{0}方案 {1} 的总成本最低，比它低 {2}%。</translation></message>
<message><source>{0} That would break {1}.</source><translation>{0}但这会违反{1:t}。</translation></message>
<message><source>{0} The model has no competitor: the plan's stations serve all the demand.</source><translation>{0:t}模型中没有竞争对手：全部需求都由方案中的站点服务。</translation></message>
<message><source>{0} The nearest miss</source><translation>{0}最接近的方案</translation></message>
<message><source>{0} The sheet Run lists all that was assumed.</source><translation>{0}“运行”表列出了全部假设。</translation></message>
<message><source>{0} To try others, set stations_min and stations_max.</source><translation>{0}要尝试其他站数，请设置最少站数和最多站数。</translation></message>
<message><source>{0} [{1}]</source><translation>{0:t} [{1}]</translation></message>
<message><source>{0} a plan that holds every limit. One may still exist.</source><translation>{0:t}满足全部限制的方案。这样的方案仍可能存在。</translation></message>
<message><source>{0} a year</source><translation>{0}/年</translation></message>
<message><source>{0} above {1}</source><translation>大于 {1} 的{0:t}</translation></message>
<message><source>{0} above {1}, up to {2}</source><translation>大于 {1} 且不超过 {2} 的{0:t}</translation></message>
<message><source>{0} and {1}</source><translation>{0} 和 {1}</translation></message>
<message><source>{0} and {1} have no header in common. Say which columns hold the same ids.</source><translation>{0} 与 {1} 没有相同的表头。请指明哪两列是相同的编号。</translation></message>
<message><source>{0} are as good as each other: their difference is small against the error of the forecast.</source><translation>{0}同样好：与预测误差相比，它们的差别很小。</translation></message>
<message><source>{0} are multiplied by {1}, for its unit.</source><translation>{0}已按其单位乘以 {1}。</translation></message>
<message><source>{0} are read as {1}, since '{2}' is no known unit.</source><translation>{0}按{1:t}读取，因为“{2}”不是已知的单位。</translation></message>
<message><source>{0} asks for {1}{2}</source><translation>{0:t}要求 {1}{2:t}</translation></message>
<message><source>{0} at site {1}</source><translation>在站址 {1} 建 {0}</translation></message>
<message><source>{0} at {1}</source><translation>在 {1}设 {0}</translation></message>
<message><source>{0} beats {1}</source><translation>{0} 优于 {1:t}</translation></message>
<message><source>{0} cannot be opened: {1}.</source><translation>无法打开 {0}：{1}。</translation></message>
<message><source>{0} cannot be read: {1}.</source><translation>无法读取 {0}：{1:t}。</translation></message>
<message><source>{0} cannot be read: {1}. Check the path.</source><translation>无法读取 {0}：{1:t}。请检查路径。</translation></message>
<message><source>{0} cannot be used ({1}). Mend each, or skip them.</source><translation>有 {0:t}无法使用（{1:t}）。请逐一改正，或跳过它们。</translation></message>
<message><source>{0} cannot be written: there is no folder {1}. Create it first.</source><translation>无法写入 {0}：没有文件夹 {1}。请先创建。</translation></message>
<message><source>{0} cannot be written: {1}. Choose another place.</source><translation>无法写入 {0}：{1:t}。请另选位置。</translation></message>
<message><source>{0} cannot be written: {1}. {2}</source><translation>无法写入 {0}：{1:t}。{2:t}</translation></message>
<message><source>{0} cars, at an ev_share of {1}, are {2} electric vehicles.</source><translation>{0} 辆汽车，电动汽车占比 {1}，折合 {2} 辆电动汽车。</translation></message>
<message><source>{0} counts only where Demand's column {1} is blank.</source><translation>{0} 只在“需求”表的 {1} 列留空处起作用。</translation></message>
<message><source>{0} delivers {1} kWh in its {2:g} minutes at {3} kW, and a visit takes {4} kWh. Real queues would be longer.</source><translation>{0:t} 以 {3} kW 充 {2} 分钟只能供 {1} kWh，而每次需要 {4} kWh。实际排队会更长。</translation></message>
<message><source>{0} depends here on queues or means, which an integer programme cannot state</source><translation>此处{0:t}取决于排队或平均值，整数规划无法表达</translation></message>
<message><source>{0} does not apply, since Demand counts {1} already. Clear it. {2}</source><translation>“需求”表给出的已是{1:t}，因此{0:t}不适用。请将其清空。{2:t}</translation></message>
<message><source>{0} electric vehicles make {1} visits a day.</source><translation>{0} 辆电动汽车每天产生 {1} 车次。</translation></message>
<message><source>{0} ends in the middle of row {1}, so it may be cut short. Download it again.</source><translation>{0} 在第 {1} 行中途结束，可能被截断。请重新下载。</translation></message>
<message><source>{0} failed, and is left out: {1}</source><translation>{0:t}失败，未计入：{1:t}</translation></message>
<message><source>{0} from '{1}'</source><translation>从“{1}”读取{0:t}</translation></message>
<message><source>{0} from {1} to any site that can take a station.</source><translation>从{1}到任何可建站的站址，{0:t}。</translation></message>
<message><source>{0} from {1} to {2}</source><translation>从 {1} 到 {2} 的{0:t}</translation></message>
<message><source>{0} had no design, and got the one {1}{2}.</source><translation>{0}没有给出配置，因此采用{2:t}{1:t}的配置。</translation></message>
<message><source>{0} had {1}.</source><translation>{0} 的参数为 {1}。</translation></message>
<message><source>{0} has a budget, but that of {1} is blank, which is no limit from then on. Enter one in {2}, 0 for no new money, or clear this one.</source><translation>{0} 年有预算，但 {1} 年的预算为空，即自该年起不设限。请在 {2} 填入预算（0 表示没有新资金），或清空此格。</translation></message>
<message><source>{0} has a layer that is computed, or drawn from another file. Export it as a plain GeoPackage.</source><translation>{0} 含有经计算得出或取自其他文件的图层。请将其导出为普通的 GeoPackage。</translation></message>
<message><source>{0} has a letter that is not in the encoding that it names. Choose its encoding.</source><translation>{0} 中有字符不属于它所声明的编码。请选择其编码。</translation></message>
<message><source>{0} has a row for each area and '{1}'. Each category becomes a column, and their sum the column {2}.</source><translation>{0} 的每个区域和“{1}”各占一行。每个类别成为一列，其合计成为 {2} 列。</translation></message>
<message><source>{0} has a row for each connector: {1:,} rows at {2:,} stations.</source><translation>{0} 每个接口占一行：{2} 座站共 {1} 行。</translation></message>
<message><source>{0} has a sheet of {1:,} rows by {2:,} columns, and the limit is {3:,} cells. Delete the columns that are not needed, and any stray cell far from the table.</source><translation>{0} 中有一张 {1} 行 {2} 列的表，而上限是 {3} 个单元格。请删除不需要的列，以及远离表格的零散单元格。</translation></message>
<message><source>{0} has just {1} places, so it is probably not all of them. {2} gives no more unless you ask with maxresults.</source><translation>{0} 恰好只有 {1} 个地点，可能并不完整。除非用 maxresults 指定，{2} 不会给出更多。</translation></message>
<message><source>{0} has no effect, since each use has its own. Name one, as in {1}.</source><translation>每个场景都有自己的{0:t}，因此该设置不起作用。请指定场景，例如 {1}。</translation></message>
<message><source>{0} has no field '{1}'.{2}</source><translation>{0:t}没有“{1}”字段。{2:t}</translation></message>
<message><source>{0} has no field '{1}'.{2} It has {3}.</source><translation>{0:t}没有“{1}”字段。{2}它有 {3}。</translation></message>
<message><source>{0} has no id column, so its rows are numbered from 1.</source><translation>“{0:t}”表没有编号列，因此各行从 1 起编号。</translation></message>
<message><source>{0} has no places, so it is matched to the demand by '{1}'. It brings {2}.</source><translation>{0} 没有坐标，因此按“{1}”与需求匹配。它带来 {2:t}。</translation></message>
<message><source>{0} has no row of headers. By the look of the figures, {1}.</source><translation>“{0:t}”表没有表头行。根据数值判断：{1}。</translation></message>
<message><source>{0} has no rows to rank. It needs a header row, and a row for each choice.</source><translation>{0} 没有可排名的行。需要一行表头，每个备选项一行。</translation></message>
<message><source>{0} has no rows under a header. Give each visit a row, with its arrival.</source><translation>{0} 的表头下没有数据行。请为每次到站填一行，并写明到达时间。</translation></message>
<message><source>{0} has no rows under its header. Choose a file that holds a table.</source><translation>{0} 的表头下没有内容。请选择含有表格的文件。</translation></message>
<message><source>{0} has no sheet or layer '{1}'.{2}</source><translation>{0} 中没有名为“{1}”的工作表或图层。{2}</translation></message>
<message><source>{0} has over {1:,} rows, which is the limit. {2}</source><translation>{0} 超过了 {1} 行的上限。{2:t}</translation></message>
<message><source>{0} has several rows for one '{1}', which differ in {2}. Their '{3}' is added up.</source><translation>{0} 中同一个“{1}”有多行，它们的 {2} 不同。已将其“{3}”相加。</translation></message>
<message><source>{0} has several sheets or layers: {1}. Choose one.</source><translation>{0} 有多个工作表或图层：{1}。请选择一个。</translation></message>
<message><source>{0} has too many links with its footways, so they are left out. For walks, take a smaller area.</source><translation>{0} 连同人行道的路段过多，因此已略去人行道。如需计算步行，请缩小范围。</translation></message>
<message><source>{0} has {1}, and breaks these:</source><translation>{0:t}有 {1}，并违反以下限制：</translation></message>
<message><source>{0} held things that the new file lacks, so the old one is kept as {1}.</source><translation>{0} 中有新文件所没有的内容，因此旧文件保留为 {1}。</translation></message>
<message><source>{0} holds lines, and no points or areas. Add it as roads.</source><translation>{0} 只有线，没有点或面。请将其作为道路添加。</translation></message>
<message><source>{0} holds no demand. Add a sheet Demand with coordinates and vehicles.</source><translation>{0} 中没有需求。请添加一张含坐标和车辆数的“需求”表。</translation></message>
<message><source>{0} holds no points, areas or lines. Export it again, with its geometry.</source><translation>{0} 不含点、面或线。请连同几何图形重新导出。</translation></message>
<message><source>{0} holds no road for cars with its course. Download it again. In Overpass, end the query with out geom.</source><translation>{0} 中没有带走向的机动车道路。请重新下载。在 Overpass 中，请以 out geom 结束查询。</translation></message>
<message><source>{0} holds over {1:,.0f} MB of data, which is the limit. Download only the area that is needed.</source><translation>{0} 的数据超过 {1} MB 的上限。请只下载所需的区域。</translation></message>
<message><source>{0} holds roads and places, and no demand. Add it to a study that has some.</source><translation>{0} 含有道路和地点，但没有需求。请把它添加到已有需求的研究中。</translation></message>
<message><source>{0} holds roads and places. Add it as roads, sites, existing or rivals.</source><translation>{0} 包含道路和地点。请将其作为道路、站址、已有站点或竞争对手添加。</translation></message>
<message><source>{0} holds {1:,.0f} MB of data, and the limit is {2:,.0f} MB. Save only the area, the sheets and the columns that are needed.</source><translation>{0} 含 {1} MB 数据，而上限是 {2} MB。请只保存所需的范围、工作表和列。</translation></message>
<message><source>{0} in {1:d}</source><translation>{1} 年 {0}</translation></message>
<message><source>{0} in {1}</source><translation>“{1:t}”表的 {0}</translation></message>
<message><source>{0} is '{1}', which could be {2} or {3}. Write one of these.</source><translation>{0:t}为“{1}”，既可能是 {2} 也可能是 {3}。请改用其中一种写法。</translation></message>
<message><source>{0} is '{1}', which could be {2} or {3}: the {4} may mark decimals or thousands. Write such figures in one of these ways.</source><translation>{0:t}为“{1}”，可能是 {2}，也可能是 {3}：{4:t}既可能是小数点，也可能是千位分隔符。请改用其中一种写法，或在导入时指明数字写法。</translation></message>
<message><source>{0} is '{1}', which has no time of day. Write it as 2025-03-01 17:05.</source><translation>{0} 为“{1}”，其中没有时刻。请写成 2025-03-01 17:05 的形式。</translation></message>
<message><source>{0} is '{1}', which is not a number. Enter {2}.</source><translation>{0:t}为“{1}”，这不是数字。请输入{2:t}。</translation></message>
<message><source>{0} is '{1}'. Enter {2}, each once.</source><translation>{0:t}为 '{1}'。请输入{2:t}，不要重复。</translation></message>
<message><source>{0} is '{1}'. Enter {2}.</source><translation>{0:t}为 '{1}'。请输入{2:t}。</translation></message>
<message><source>{0} is FlatGeobuf. Open it in QGIS, and save it as a GeoPackage.</source><translation>{0} 是 FlatGeobuf 文件。请用 QGIS 打开，再保存为 GeoPackage。</translation></message>
<message><source>{0} is JSON, but holds no list of records. Download it again, or export it as CSV.</source><translation>{0} 是 JSON，但其中没有记录列表。请重新下载，或导出为 CSV。</translation></message>
<message><source>{0} is JSON, but no GeoJSON. Export it from your GIS as GeoJSON.</source><translation>{0} 是 JSON，但不是 GeoJSON。请从 GIS 软件导出为 GeoJSON。</translation></message>
<message><source>{0} is a 7z or RAR archive. Unpack it, and choose the file within.</source><translation>{0} 是 7z 或 RAR 压缩包。请先解压，再选择其中的文件。</translation></message>
<message><source>{0} is a GeoTIFF or another raster. In QGIS, use Raster pixels to points, and save those as a GeoPackage.</source><translation>{0} 是 GeoTIFF 或其他栅格文件。请在 QGIS 中使用“栅格像素转点”，再保存为 GeoPackage。</translation></message>
<message><source>{0} is a PDF. Ask its publisher for the table as a workbook or CSV.</source><translation>{0} 是 PDF。请向发布方索取工作簿或 CSV 格式的表格。</translation></message>
<message><source>{0} is a Parquet file. Open it in QGIS, or in Excel by Get Data, and save it as a GeoPackage or CSV.</source><translation>{0} 是 Parquet 文件。请用 QGIS 打开，或在 Excel 中用“获取数据”打开，再保存为 GeoPackage 或 CSV。</translation></message>
<message><source>{0} is a file. Name a folder.</source><translation>{0} 是文件。请指定文件夹。</translation></message>
<message><source>{0} is a folder. Name the file that holds the table.</source><translation>{0} 是文件夹。请指定含有该表的文件。</translation></message>
<message><source>{0} is a web page or XML, whatever its name says. Open it in Excel and save it as xlsx.</source><translation>{0} 实际上是网页或 XML。请用 Excel 打开并另存为 xlsx。</translation></message>
<message><source>{0} is an archive or a document, and no workbook. Unpack it, or choose another file.</source><translation>{0} 是压缩包或文档，不是工作簿。请解压，或另选文件。</translation></message>
<message><source>{0} is blank. Enter {1}.</source><translation>{0:t}为空。请输入{1:t}。</translation></message>
<message><source>{0} is cut short, or holds no table and no map. Get a whole copy, or unpack it.</source><translation>{0} 不完整，或不含表格和地图。请获取完整的文件，或先解压。</translation></message>
<message><source>{0} is cut short, or is no valid JSON: {1}. Download it again.</source><translation>{0} 被截断，或不是有效的 JSON：{1}。请重新下载。</translation></message>
<message><source>{0} is cut short, since its query failed: {1} Ask again for a smaller area.</source><translation>{0} 被截断，因为查询失败：{1} 请缩小区域后重新查询。</translation></message>
<message><source>{0} is damaged or cut short. Download it again.</source><translation>{0} 已损坏或不完整。请重新下载。</translation></message>
<message><source>{0} is damaged or cut short. Get a whole copy, or export it again.</source><translation>{0} 已损坏或不完整。请获取完整的文件，或重新导出。</translation></message>
<message><source>{0} is damaged or cut short. Get a whole copy, or open it in Excel and save it again.</source><translation>{0} 已损坏或不完整。请获取完整的副本，或用 Excel 打开后重新保存。</translation></message>
<message><source>{0} is damaged, or is not what its name says. Get a whole copy.</source><translation>{0} 已损坏，或与其扩展名不符。请获取完整的文件。</translation></message>
<message><source>{0} is damaged, or needs a password. Unpack it, or get a whole copy.</source><translation>{0} 已损坏，或需要密码。请先解压，或重新获取完整的文件。</translation></message>
<message><source>{0} is empty. Choose a file that holds a table.</source><translation>{0} 是空的。请选择含有表格的文件。</translation></message>
<message><source>{0} is empty. It needs a header row with site, and rows below it.</source><translation>{0} 是空的。需要含“站址”的表头行及其下的数据行。</translation></message>
<message><source>{0} is for the whole study. {1}</source><translation>{0:t}适用于整个研究。{1:t}</translation></message>
<message><source>{0} is locked, or you may not read it. {1}</source><translation>{0} 已被锁定，或您没有读取权限。{1:t}</translation></message>
<message><source>{0} is neither a workbook nor readable text. Save it from Excel as xlsx or CSV UTF-8.</source><translation>{0} 既不是工作簿，也不是可读的文本。请在 Excel 中另存为 xlsx 或 CSV UTF-8。</translation></message>
<message><source>{0} is not UTF-8, and was read as {1}. If names look wrong, choose its encoding.</source><translation>{0} 不是 UTF-8，已按 {1} 读取。如果名称显示有误，请选择其编码。</translation></message>
<message><source>{0} is not all of its list, as it says under '{1}'. Download the rest, and add it too.</source><translation>{0} 并不完整，其“{1}”项如此说明。请下载其余部分并一并添加。</translation></message>
<message><source>{0} is not all of its list: it has {1:,} of {2:,} records. Download the rest, and add them too.</source><translation>{0} 并不完整：共 {2} 条记录，它只有 {1} 条。请下载其余部分并一并添加。</translation></message>
<message><source>{0} is not listed in Years.</source><translation>{0} 不在“规划年份”表中。</translation></message>
<message><source>{0} is not listed in Years. {1}</source><translation>{0} 不在“规划年份”表中。{1:t}</translation></message>
<message><source>{0} is not {1} throughout. It may be cut short, or in another one.</source><translation>{0} 并非通篇都是 {1} 编码。它可能不完整，或使用了其他编码。</translation></message>
<message><source>{0} is of the use '{1}', which is not listed in Uses. Correct it, or add it there.</source><translation>{0} 属于场景“{1}”，但“充电场景”表中没有它。请改正，或在该表中添加。</translation></message>
<message><source>{0} is of the use {1}, and this site of {2}. {3}</source><translation>{0} 属于场景 {1}，而此站址属于 {2}。{3:t}</translation></message>
<message><source>{0} is one of this run's inputs, and writing would replace it. Choose another name.</source><translation>{0} 是导入的原始文件，写入会将其覆盖。请换一个名称。</translation></message>
<message><source>{0} is protected by a password. Save a copy without one.</source><translation>{0} 受密码保护。请另存一份不带密码的副本。</translation></message>
<message><source>{0} is read as a list from {1}. Places in it: {2:,}.</source><translation>{0} 按 {1} 的名录读取。其中的地点：{2}。</translation></message>
<message><source>{0} is {1:g} for '{2}'. Enter a share from 0 to 1, such as 0.4 or 40%.</source><translation>“{2}”的 {0} 为 {1}。请填写 0 到 1 的比例，例如 0.4 或 40%。</translation></message>
<message><source>{0} is {1:g}, too large to be real. Enter a smaller number.</source><translation>{0:t}为 {1}，大得不合实际。请输入较小的数字。</translation></message>
<message><source>{0} is {1:g}. Enter {2}.</source><translation>{0:t}为 {1}。请输入{2:t}。</translation></message>
<message><source>{0} is {1}</source><translation>“{0}”读作{1:t}</translation></message>
<message><source>{0} is {1} and names no unit, so it is read in km, though units is miles. Write {2}.</source><translation>{0:t}为 {1}，未注明单位，因此按公里读取，尽管显示单位是英里。请写成 {2}。</translation></message>
<message><source>{0} is {1} and {2} is {3}. Lower {0} or raise {2}.</source><translation>{0:t}为 {1}，而{2:t}为 {3}。请调低{0:t}或调高{2:t}。</translation></message>
<message><source>{0} is {1} on average{2}</source><translation>{2}{0:t}平均为 {1}</translation></message>
<message><source>{0} is {1}, and its note is {2}. If they are one number, write it with no comma. If not, put a word into the note.</source><translation>{0:t}为 {1}，备注为 {2}。若二者是同一个数，请去掉逗号。否则请在备注中加上文字。</translation></message>
<message><source>{0} is {1}, and {2} is a share. Enter 0.9 or 90% for nine in ten.</source><translation>{0:t}为 {1}，而{2:t}是比例。九成请填 0.9 或 90%。</translation></message>
<message><source>{0} is {1}, which is not modelled under choice. {2}, or change the assignment.</source><translation>{0:t}为“{1:t}”，自选方式下不支持。{2:t}，或更改分配方式。</translation></message>
<message><source>{0} is {1}. Enter {2}.</source><translation>{0:t}为 {1}。请输入{2:t}。</translation></message>
<message><source>{0} is {1}. Give a number above 0.</source><translation>{0:t}为 {1}。请给出大于 0 的数字。</translation></message>
<message><source>{0} kW more</source><translation>增加 {0} kW</translation></message>
<message><source>{0} kW to spare</source><translation>剩余 {0} kW</translation></message>
<message><source>{0} kWh is far above all other visits. Mend it.</source><translation>{0} kWh 远高于其他所有充电记录。请修正。</translation></message>
<message><source>{0} km</source><translation>{0} 公里</translation></message>
<message><source>{0} leave {1} groups of sites</source><translation>{0}使站址分成 {1} 组</translation></message>
<message><source>{0} m</source><translation>{0} 米</translation></message>
<message><source>{0} miles</source><translation>{0} 英里</translation></message>
<message><source>{0} minutes</source><translation>{0} 分钟</translation></message>
<message><source>{0} name no unit, so they are read in km, though units is miles. {1}</source><translation>{0}未注明单位，因此按公里读取，尽管显示单位是英里。{1:t}</translation></message>
<message><source>{0} names '{1}', which is not a metric.{2}</source><translation>{0:t}中的“{1}”不是指标。{2:t}</translation></message>
<message><source>{0} names no coordinate system.</source><translation>{0} 未说明坐标系。</translation></message>
<message><source>{0} needs a sheet {1} beside it. Add {1}, or remove {0}.</source><translation>“{0:t}”表须与“{1:t}”表一起使用。请添加“{1:t}”表，或删除“{0:t}”表。</translation></message>
<message><source>{0} needs more memory than is free. Save only what is needed.</source><translation>{0} 所需的内存超过了可用内存。请只保存需要的内容。</translation></message>
<message><source>{0} no longer has {1} for {2}. Run again.</source><translation>“{0:t}”表中已没有 {2} 的{1:t}。请重新运行。</translation></message>
<message><source>{0} of the demand has a station close by</source><translation>{0} 的需求附近有站点</translation></message>
<message><source>{0} of the demand has a station within {1}</source><translation>{0} 的需求在 {1}内有站点</translation></message>
<message><source>{0} of {1} had a plan, so there are no sites to compare.</source><translation>{1} 个情景中只有 {0:t}有方案，因此没有站址可比较。</translation></message>
<message><source>{0} of {1} have a socket {2}, against {3} without the plan.</source><translation>{1}中有 {0} {2}有慢充桩，不实施本方案时为 {3}。</translation></message>
<message><source>{0} of {1} here will have a charger close by, against {2} without the plan.</source><translation>这里 {0} 的{1}附近将有充电桩，不实施方案则为 {2}。</translation></message>
<message><source>{0} of {1} in {2} was {3} and is {4}</source><translation>“{2:t}”表中 {1} 的{0:t}原为 {3:t}，现为 {4:t}</translation></message>
<message><source>{0} of {1} kW</source><translation>{0} / {1} kW</translation></message>
<message><source>{0} of {1} or more</source><translation>不小于 {1} 的{0:t}</translation></message>
<message><source>{0} only links to other files, and links are not followed. Choose those files instead.</source><translation>{0} 只含指向其他文件的链接，而程序不会打开链接。请改为选择那些文件。</translation></message>
<message><source>{0} only marks a workbook as locked while it is open. Choose the workbook itself.</source><translation>{0} 只是工作簿打开期间的锁定标记。请选择工作簿本身。</translation></message>
<message><source>{0} open to building; {1} is {2}.</source><translation>{0}可供建站；而{1:t}为 {2}。</translation></message>
<message><source>{0} or later</source><translation>{0} 及以后</translation></message>
<message><source>{0} people, at {1} cars each and an ev_share of {2}, have {3} electric vehicles.</source><translation>{0} 人，按人均 {1} 辆车、电动汽车占比 {2} 计，拥有 {3} 辆电动汽车。</translation></message>
<message><source>{0} required</source><translation>{0}为必建</translation></message>
<message><source>{0} site is</source><translation>{0} 个站址</translation></message>
<message><source>{0} sites are</source><translation>{0} 个站址</translation></message>
<message><source>{0} stand there already</source><translation>那里已有 {0} 个</translation></message>
<message><source>{0} tie: their scores are within {1:g}, so another run could reorder them.</source><translation>{0:t}不相上下：得分相差不到 {1}，再次运行可能改变其顺序。</translation></message>
<message><source>{0} tie: they are within {1:.1%} of each other on the objective.</source><translation>{0:t}不相上下：其目标值相差不到 {1}。</translation></message>
<message><source>{0} times the demand</source><translation>需求达到 {0} 倍</translation></message>
<message><source>{0} to build</source><translation>建设费用（{0}）</translation></message>
<message><source>{0} to over {1} years</source><translation>{0} 年至超过 {1} 年</translation></message>
<message><source>{0} to {1}</source><translation>{0} 至 {1}</translation></message>
<message><source>{0} to {1} years</source><translation>{0} 至 {1} 年</translation></message>
<message><source>{0} visits a day are covered</source><translation>每天有 {0} 车次被覆盖</translation></message>
<message><source>{0} was {1} and is {2}</source><translation>{0:t}原为 {1:t}，现为 {2:t}</translation></message>
<message><source>{0} within reach_minutes of {1}, so a share of {2} of the visits stays unserved; {3} is {4}.</source><translation>在{1}的可达时间内{0:t}，因此有 {2} 的车次得不到服务；而{3:t}为 {4}。</translation></message>
<message><source>{0} would hold {1}. Give it a name that ends in {2}.</source><translation>{0} 将是{1:t}。请使用以 {2} 结尾的文件名。</translation></message>
<message><source>{0} yards</source><translation>{0} 码</translation></message>
<message><source>{0} years</source><translation>{0} 年</translation></message>
<message><source>{0} years to never</source><translation>{0} 年至无法收回</translation></message>
<message><source>{0} {1:,.0f}% of the figure assumed</source><translation>{0:t}假定值的 {1}%</translation></message>
<message><source>{0} {1} The rows of {2} have {3} vehicles.</source><translation>{0:t}{1:t}{2} 的各行共有 {3} 辆车。</translation></message>
<message><source>{0} {1} {2}.</source><translation>{0:t}{1:t}{2:t}。</translation></message>
<message><source>{0} {1}, and {2}.</source><translation>{0}{1}，{2:t}。</translation></message>
<message><source>{0} {1}.</source><translation>{0:t}{1:t}。</translation></message>
<message><source>{0} {1}{2}; {3} is {4}.</source><translation>{0:t} {1}{2:t}；而{3:t}为 {4}。</translation></message>
<message><source>{0} · stations · investment in {1}</source><translation>{0} · 站点数 · 投资（{1}）</translation></message>
<message><source>{0}, about as without the plan.</source><translation>{0}，与不实施方案时相近。</translation></message>
<message><source>{0}, against {1} without the plan.</source><translation>{0}，不实施方案则为 {1}。</translation></message>
<message><source>{0}, and as {1} in {2}. Nothing shrinks, so enter at least what stood before.</source><translation>{0}，而在 {2} 年为 {1}。站点不会缩小，请至少填入此前的规模。</translation></message>
<message><source>{0}, and has no row for {1}. Nothing closes, so list all that stands in each year.</source><translation>{0}，但 {1} 年没有它的行。站点不会关闭，请列出每年存在的全部站点。</translation></message>
<message><source>{0}, and {1}.</source><translation>{0:t}，且{1:t}。</translation></message>
<message><source>{0}, but assignment is {1} and that is {2}.</source><translation>{0}，但分配方式为“{1:t}”，对应的是 {2}。</translation></message>
<message><source>{0}, but assignment is {1}, under which nobody competes. Set assignment to choice, or make the rivals' status excluded.</source><translation>{0}，但分配方式为“{1:t}”，此时不存在竞争。请把分配方式设为“自选”，或把竞争对手的状态改为“禁建”。</translation></message>
<message><source>{0}, capacity is {1} visits a day{2}, and demand is {3}.</source><translation>{0:t}，服务能力为每天 {1} 车次{2:t}，而需求为 {3}。</translation></message>
<message><source>{0}, cell {1}</source><translation>{0:t}，单元格 {1}</translation></message>
<message><source>{0}, convergence</source><translation>{0:t}，收敛</translation></message>
<message><source>{0}, existing</source><translation>{0}，已有</translation></message>
<message><source>{0}, existing stations included</source><translation>{0}，含现有站点</translation></message>
<message><source>{0}, for {1}</source><translation>{0}，{1}</translation></message>
<message><source>{0}, for {1} visits a day</source><translation>{0}，每天 {1} 车次</translation></message>
<message><source>{0}, in the median run</source><translation>中位运行的{0:t}</translation></message>
<message><source>{0}, line {1} holds a NUL byte, so the file may be damaged. Export it again.</source><translation>{0} 第 {1} 行含有 NUL 字节，文件可能已损坏。请重新导出。</translation></message>
<message><source>{0}, line {1}: {2}. Look for a quote that is never closed.</source><translation>{0} 第 {1} 行：{2}。请查找未闭合的引号。</translation></message>
<message><source>{0}, row {1}</source><translation>{0:t}，第 {1} 行</translation></message>
<message><source>{0}, row {1} has {2} cells, and the header has {3}. Put quotes around any text or number that holds a '{4}'.</source><translation>{0} 第 {1} 行有 {2} 个单元格，而表头有 {3} 个。请给含有“{4}”的文本或数字加引号。</translation></message>
<message><source>{0}, row {1}: a quote is opened and never closed. Remove it or close it.</source><translation>{0} 第 {1} 行：有一个引号未闭合。请删除或补全。</translation></message>
<message><source>{0}, run by run</source><translation>各次运行的{0:t}</translation></message>
<message><source>{0}, with</source><translation>{0}，实施后</translation></message>
<message><source>{0}, without</source><translation>{0}，不实施</translation></message>
<message><source>{0}, {1:+.0%} or {2:+.0%}</source><translation>{0}，{1} 或 {2}</translation></message>
<message><source>{0}.</source><translation>{0}。</translation></message>
<message><source>{0}. Lower stations_min or raise stations_max.</source><translation>{0}. 请调低最少站数或调高最多站数。</translation></message>
<message><source>{0}. None is enough alone: the largest {1}.</source><translation>{0}。任何一组单独都不够：最大的一组{1:t}。</translation></message>
<message><source>{0}. Sites {1} and {2} must both be open, and no chain of such links joins them.</source><translation>{0}. 站址 {1} 和 {2} 都必须开放，却无法这样连通。</translation></message>
<message><source>{0}. The one with the sites that must be open {1}.</source><translation>{0}。含有必建站址的那一组{1:t}。</translation></message>
<message><source>{0}.prj names no coordinate system that is known.</source><translation>{0}.prj 中的坐标系无法识别。</translation></message>
<message><source>{0}: '{1}' has blanks or repeats, so it is not used as the id. Check that no place is listed twice.</source><translation>{0:t}：“{1}”有空白或重复，因此不用作编号。请检查是否有地点被列了两次。</translation></message>
<message><source>{0}: '{1}' is read as 7 kW for slow, 22 for fast, 50 for rapid and 150 for ultra-rapid.</source><translation>{0}：“{1}”列中 slow 按 7 kW、fast 按 22 kW、rapid 按 50 kW、ultra-rapid 按 150 kW 读取。</translation></message>
<message><source>{0}: '{1}' is read as the power of each charge point. If it is that of the whole station, choose it as kw.</source><translation>{0:t}：“{1}”按每个充电桩的功率读取。若它是整站功率，请把它选为 kw。</translation></message>
<message><source>{0}: '{1}' is read as the power of the whole station. If it is that of each charge point, choose it as kw_per_point.</source><translation>{0:t}：“{1}”按整站功率读取。如果它是单桩功率，请将其选为 kw_per_point。</translation></message>
<message><source>{0}: a length of {1} is shorter than the straight line, {2}.{3} Check the unit and the ids, and leave out what cannot be driven.</source><translation>{0:t}：有一段长度为 {1}，短于直线距离 {2}。{3}请检查单位和编号，并去掉无法通行的路段。</translation></message>
<message><source>{0}: an area of several parts is counted once, at the largest: {1}.</source><translation>{0}：由多块组成的区域只在最大的一块计一次：{1:t}。</translation></message>
<message><source>{0}: each area is read as a point within it.</source><translation>{0:t}：每个面读作其内部的一个点。</translation></message>
<message><source>{0}: each point gets its part in proportion to '{1}'.</source><translation>{0}：各点按“{1}”的比例分摊。</translation></message>
<message><source>{0}: eastings and northings are read as metres on a flat map.</source><translation>{0:t}：东坐标和北坐标按平面地图上的米读取。</translation></message>
<message><source>{0}: its lengths are read as km, and are about {1} times the straight line. If they are metres, say so in the header: distance (m).</source><translation>{0:t}：其长度按公里读取，约为直线距离的 {1} 倍。若单位是米，请在表头注明：distance (m)。</translation></message>
<message><source>{0}: kept but not used: {1}.</source><translation>{0:t}：保留但未使用的列：{1:t}。</translation></message>
<message><source>{0}: left out as {1}: {2:,}.</source><translation>{0}：有 {2} 行{1:t}，未计入。</translation></message>
<message><source>{0}: left out as {1}: {2}.</source><translation>{0:t}：{2:t}被视为{1:t}，未计入。</translation></message>
<message><source>{0}: new rows whose id was taken are now {1}.</source><translation>{0:t}：编号已被占用的新行现为 {1:t}。</translation></message>
<message><source>{0}: no plan can be better than {1}.</source><translation>{0:t}：任何方案都不可能优于 {1}。</translation></message>
<message><source>{0}: only its lines are read. Points and areas that are left out: {1:,}.</source><translation>{0:t}：只读取了其中的线。未计入的点和面：{1} 个。</translation></message>
<message><source>{0}: read both coordinates from '{1}'.</source><translation>{0:t}：从“{1}”读取两个坐标。</translation></message>
<message><source>{0}: read id from '{1}'.</source><translation>{0:t}：从“{1}”读取编号。</translation></message>
<message><source>{0}: read {1}.</source><translation>{0:t}：{1}。</translation></message>
<message><source>{0}: row {1} is called a total, but is not the sum of other rows, so it is kept. If it is a total, remove it.</source><translation>{0:t}：第 {1} 行名为合计，但不等于其他行之和，因此予以保留。若确是合计行，请删除。</translation></message>
<message><source>{0}: rows that are given the district that they lie in: {1:,}.</source><translation>{0:t}：已按所在位置填入行政区的行：{1}。</translation></message>
<message><source>{0}: rows that are hidden or filtered out are included too, {1:,} in all ({2}). Delete those that should not count.</source><translation>{0:t}：隐藏或被筛选掉的行也已计入，共 {1} 行（{2:t}）。请删除不应计入的行。</translation></message>
<message><source>{0}: rows that have no match in {1}: {2:,} of {3:,} ({4}).</source><translation>{0}：在 {1} 中没有对应的行：{3} 行中的 {2} 行（{4:t}）。</translation></message>
<message><source>{0}: rows that match none of Demand are not used: {1:,} of {2:,} ({3}).</source><translation>{0}：在 Demand 中没有对应的行未被使用：{2} 行中的 {1} 行（{3:t}）。</translation></message>
<message><source>{0}: rows that match none of {1} are not used: {2:,} of {3:,} ({4}).</source><translation>{0}：在 {1} 中没有对应的行未被使用：{3} 行中的 {2} 行（{4:t}）。</translation></message>
<message><source>{0}: rows that repeat a station or a charge point count once: {1:,}.</source><translation>{0}：重复同一站点或充电点的行只计一次：{1} 行。</translation></message>
<message><source>{0}: rows that repeat another exactly count once: {1:,}.</source><translation>{0}：完全重复的行只计一次：{1} 行。</translation></message>
<message><source>{0}: rows that the study has already are not added again: {1:,}.</source><translation>{0:t}：研究中已有的行不再添加：{1}。</translation></message>
<message><source>{0}: rows whose district is changed to follow the outlines: {1:,}. The old names are under '{2}'.</source><translation>{0:t}：按轮廓更改了行政区的行：{1}。原名称在“{2}”列。</translation></message>
<message><source>{0}: shown in the report: {1}.</source><translation>{0:t}：报告中显示：{1}。</translation></message>
<message><source>{0}: skipped {1} that cannot be used ({2}).{3}</source><translation>{0:t}：跳过了 {1}无法使用的数据（{2}）。{3:t}</translation></message>
<message><source>{0}: some stations come from other providers, who ask for their own credit. Download it with compact=false to get their names, or add them to the setting credits.</source><translation>{0}：部分站点来自其他提供方，他们要求单独署名。请用 compact=false 下载以获得其名称，或把他们加入 credits 设置。</translation></message>
<message><source>{0}: spare power below 0 is read as none: {1:,}.</source><translation>{0}：小于 0 的剩余容量按 0 读取：{1}。</translation></message>
<message><source>{0}: the column '{1}' is not used. If it is {2}, give it that header.</source><translation>{0:t}：“{1}”列未被使用。若它是{2:t}，请相应修改表头。</translation></message>
<message><source>{0}: the figures under '{1}'</source><translation>{0:t}：“{1}”列的数字</translation></message>
<message><source>{0}: the file's values take the place of the study's for {1}.</source><translation>{0:t}：{1:t} 的原有值已被文件中的值取代。</translation></message>
<message><source>{0}: the filter on '{1}' keeps {2:,} of {3:,} rows.</source><translation>{0:t}：按“{1}”筛选，保留 {3} 行中的 {2} 行。</translation></message>
<message><source>{0}: the power of a station is read as the sum of {1}, in kW.</source><translation>{0:t}：站点功率按 {1:t} 之和读取，单位为 kW。</translation></message>
<message><source>{0}: the title '{1}' does not scale the figures. {2}</source><translation>{0:t}：标题“{1}”不会使数值换算。{2:t}</translation></message>
<message><source>{0}: the unit '{1}' of {2} is not used. Check its value.</source><translation>{0:t}：{2:t}的单位“{1}”未被使用。请检查其数值。</translation></message>
<message><source>{0}: these cells hold no count or power, and are read as blank: {1}.</source><translation>{0}：这些单元格不是数量或功率，按空白读取：{1:t}。</translation></message>
<message><source>{0}: turned from {1} into the study's {2}.</source><translation>{0:t}：已从 {1} 转为研究所用的 {2}。</translation></message>
<message><source>{0}: what stands above row {1} is taken for a title.</source><translation>{0:t}：第 {1} 行以上的内容被视为标题。</translation></message>
<message><source>{0}: x and y are turned into degrees from {1}.</source><translation>{0:t}：x 和 y 已从 {1} 转为经纬度。</translation></message>
<message><source>{0}: {1:,} of its {2:,} places lie far outside the study's area, {3} to {4} from the nearest demand point ({5}). {6}</source><translation>{0:t}：{2} 个地点中有 {1} 个远在研究范围之外，距最近的需求点 {3:t} 至 {4:t}（{5:t}）。{6:t}</translation></message>
<message><source>{0}: {1:,}.</source><translation>{0:t}：{1}。</translation></message>
<message><source>{0}: {1:.0%} of the roads for cars state a speed limit, and the others take that of their kind. Trips are driven at the limit, so in traffic they take longer.</source><translation>{0:t}：{1} 的机动车道路注明了限速，其余采用同类道路的限速。行程按限速计算，实际交通中会更慢。</translation></message>
<message><source>{0}: {1}</source><translation>{0:t}：{1:t}</translation></message>
<message><source>{0}: {1} Stations: {2:,}.</source><translation>{0}：{1:t}站点数：{2}。</translation></message>
<message><source>{0}: {1} is read in {2}.</source><translation>{0:t}：{1:t}按 {2} 读取。</translation></message>
<message><source>{0}: {1}.</source><translation>{0:t}：{1:t}。</translation></message>
<message><source>{0}; the most that can be built is {1}{2}.</source><translation>{0:t}；而最多只能建 {1}{2:t}。</translation></message>
<message><source>{0}; {1} is {2}.</source><translation>{0:t}；而{1:t}为 {2}。</translation></message>
<message><source>{0}{1} is damaged or cut short. Get a whole copy.</source><translation>{0}{1} 已损坏或不完整。请获取完整的文件。</translation></message>
<message><source>{0}{1} would {2}.</source><translation>{0:t}{1:t}，将{2}。</translation></message>
<message><source>±</source><translation>±</translation></message>
<message><source>α at the end.</source><translation>结束时的 α。</translation></message>
<message><source>α at the start.</source><translation>开始时的 α。</translation></message>
<message><source>β: the pull towards the best positions.</source><translation>β：朝向最好位置的引力。</translation></message>
<message><source>ε: two plans are alike if their fitness differs by this share.</source><translation>ε：适应度相差在此比例内的两个方案视为相似。</translation></message>
<message><source>η: the chance that a trial takes a coordinate's new value.</source><translation>η：试验个体采用某坐标新值的概率。</translation></message>
<message><source>τ of the logistic map. At 4 it is fully chaotic.</source><translation>Logistic 映射的 τ。取 4 时完全混沌。</translation></message>
<message><source>“At first” is the size of a station that grows later.</source><translation>“初始规模”是日后扩建的站点最初的规模。</translation></message>
</context></TS>
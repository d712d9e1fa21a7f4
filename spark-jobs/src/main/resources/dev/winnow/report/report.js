"use strict";
// Draws each Figure into its place on the page. Text goes only onto a canvas, never into HTML.
(() => {
  // Okabe and Ito's colours, which colour-blind readers can tell apart.
  const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"];
  const SYMBOLS = ["circle", "triangle", "rect", "diamond"];
  const INK = "#333";

  const number = (value) =>
    value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e7)
      ? Number(value.toPrecision(4)).toExponential()
      : Number(value.toPrecision(7)).toLocaleString("en-US", { maximumFractionDigits: 6 });

  const axis = (name, log, gap) => ({
    type: log ? "log" : "value",
    name,
    nameLocation: "middle",
    nameGap: gap,
    nameTextStyle: { color: INK, fontSize: 13 },
    axisLabel: { color: INK, formatter: number, hideOverlap: true },
    axisLine: { show: true, onZero: false },
    splitLine: { lineStyle: { color: "#eee" } },
  });

  function drawn(series, index) {
    const common = { name: series.name, data: series.points, color: COLOURS[index % COLOURS.length] };
    const line = { ...common, type: "line", showSymbol: series.points.length <= 25, symbol: SYMBOLS[index % 4], symbolSize: 7 };
    const points = { ...common, type: "scatter", symbol: SYMBOLS[index % 4], progressive: 0 };
    switch (series.mark) {
      case "GUIDE": return { ...line, color: INK, showSymbol: false, itemStyle: { opacity: 0 }, lineStyle: { type: "dashed", width: 1.5 } };
      case "STEPS": return { ...line, step: "end" };
      case "POINTS": return { ...points, symbolSize: series.points.length <= 50 ? 10 : 5 };
      case "DOTS": return { ...points, symbol: "circle", symbolSize: 3 };
      case "FAINT": return { ...points, color: "#aaa", symbol: "emptyCircle", symbolSize: 4 };
      case "BARS": return { ...common, type: "bar", barWidth: "85%" };
      default: return line;
    }
  }

  function plot(figure) {
    const bars = figure.series.some((series) => series.mark === "BARS");
    const xAxis = { ...axis(figure.axes[0], figure.log_x, 28), scale: !bars };
    let coloured = 0;
    const series = figure.series.map((one) => drawn(one, one.mark === "FAINT" || one.mark === "GUIDE" ? 0 : coloured++));
    if (figure.whole_x) xAxis.minInterval = 1;
    if (figure.ticks.length > 0) {
      Object.assign(xAxis, { min: 0, max: "dataMax", axisLabel: { show: false }, axisTick: { show: false }, splitLine: { show: false } });
      series.push({
        type: "scatter", symbolSize: 0.01, itemStyle: { opacity: 1 }, labelLayout: { hideOverlap: true },
        label: { show: true, position: "bottom", color: INK, formatter: (tick) => figure.ticks[tick.dataIndex].name },
        data: figure.ticks.map((tick) => [tick.at, 0]),
      });
    }
    if (figure.labels.length > 0) {
      series.push({
        type: "scatter", symbol: "diamond", symbolSize: 8, color: COLOURS[5], labelLayout: { hideOverlap: true },
        label: { show: true, position: "top", color: INK, fontSize: 11, formatter: (point) => figure.labels[point.dataIndex].name },
        data: figure.labels.map((label) => label.at),
      });
    }
    return {
      grid: { left: 78, right: 24, top: 38, bottom: 48 },
      legend: { type: "scroll", top: 4, data: figure.series.map((one) => one.name).filter((name) => name), textStyle: { color: INK } },
      xAxis,
      yAxis: { ...axis(figure.axes[1], figure.log_y, 62), scale: figure.series.some((one) => one.mark === "FAINT") },
      series,
    };
  }

  function image(figure) {
    const values = figure.image.flat();
    const reach = values.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-9);
    const signed = values.some((value) => value < 0);
    const cells = { type: "category", data: figure.image.map((row, i) => i), axisLabel: { show: false }, axisTick: { show: false }, name: figure.axes[0], nameLocation: "middle", nameGap: 10, nameTextStyle: { color: INK, fontSize: 13 } };
    const edge = { type: "value", min: 0, max: figure.image.length, show: false };
    return {
      grid: { left: 40, width: 300, top: 10, height: 300 },
      xAxis: [cells, edge],
      yAxis: [{ ...cells, inverse: true }, { ...edge, inverse: true }],
      visualMap: {
        seriesIndex: 0, left: 342, top: "middle", min: signed ? -reach : 0, max: reach, textStyle: { color: INK },
        align: "left", text: [`${reach.toPrecision(2)}: ${figure.axes[1].toLowerCase()}`, signed ? (-reach).toPrecision(2) : "0"],
        inRange: { color: signed ? ["#b35806", "#fff", "#08306b"] : ["#fff", "#08306b"] },
      },
      series: [
        { type: "heatmap", progressive: 0, data: figure.image.flatMap((row, y) => row.map((value, x) => [x, y, value])) },
        {
          type: "line", xAxisIndex: 1, yAxisIndex: 1, data: [],
          markLine: { symbol: "none", label: { show: false }, lineStyle: { color: INK, type: "solid", width: 0.7 }, data: figure.borders.flatMap((at) => [{ xAxis: at }, { yAxis: at }]) },
        },
      ],
    };
  }

  const places = document.querySelectorAll(".plot");
  JSON.parse(document.getElementById("figures").textContent).forEach((figure, i) => {
    const chart = echarts.init(places[i]);
    chart.setOption({ animation: false, ...(figure.image.length > 0 ? image(figure) : plot(figure)) });
    places[i].setAttribute("role", "img");
    places[i].setAttribute("aria-label", `${figure.title}. ${figure.caption}`);
    window.addEventListener("resize", () => chart.resize());
  });
})();

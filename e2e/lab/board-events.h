/* SPDX-License-Identifier: GPL-2.0 */
/* The trace event with which a Jetson's camera firmware reports an error, as NVIDIA's kernels print it. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM tegra_rtcpu

#if !defined(BOARD_EVENTS_H) || defined(TRACE_HEADER_MULTI_READ)
#define BOARD_EVENTS_H
#include <linux/tracepoint.h>

TRACE_EVENT(rtcpu_vinotify_error,
	TP_PROTO(u64 data),
	TP_ARGS(data),
	TP_STRUCT__entry(__field(u64, data)),
	TP_fast_assign(__entry->data = data;),
	TP_printk("tstamp:1 cch:0 vi:0 tag:CHANSEL_FAULT channel:0x23 frame:1 vi_tstamp:1 data:0x%016llx", __entry->data)
);
#endif

#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE board-events
#include <trace/define_trace.h>

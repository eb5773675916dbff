// SPDX-License-Identifier: GPL-2.0
/*
 * A simulated I2C chip backed by an array, with everything that its real driver needs to probe.
 * The keys of a "chip" line (see board.c):
 *
 *   bus, addr, client       its bus number, its address, and the name that its driver binds by
 *   addr_bytes, word_bytes  the bytes in a register address, and in a register value
 *   selector, page_mask     its page register. Page P's address A is then at P * 256 + A
 *   maps=1                  registers from 0xf3 up hold the bus addresses of pages 1 and up
 *   preset=OFFSET:HEX,...   its initial contents
 *   clears_at, clears       the offset and the mask of self-clearing bits
 *   clock, lanes, links=HZ,...  pins=NAME,...    the firmware properties for its driver
 *   supply=NAME             a regulator of that name, where the kernel has regulators
 *   acpi=DRIVER             the client has an ACPI name, and that driver is forced to bind to it
 *   stand_in=1              adds a dummy driver for the client; see board-stand-in.c
 *   faults=NAME,...         faults in the driver of the client "planted"; see board-planted.c
 *   port=N                  which of its receiver's nodes it feeds
 *   subdev=NAME             renames the sub-device, as vendors' kernels do
 *   linked=0                no receiver takes the sub-device, so it gets no node
 *   needs_open_node=1       it answers only while its receiver's node is open
 *   needs_stream=1          it answers only while that node streams
 *   behind=mux|atr          behind a mux (on bus + 100) or an address translator
 *   node=PATH               its node in tree.dtso, in place of clock, lanes and links
 *   subdev_node=PATH        its sub-device's node in tree.dtso, if that differs from node
 *   channel=N               behind the device tree's mux; the kernel creates its bus and client
 */
#include <linux/clk-provider.h>
#include <linux/clkdev.h>
#include <linux/delay.h>
#include <linux/gpio/machine.h>
#include <linux/i2c-atr.h>
#include <linux/i2c-mux.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>
#include <linux/vmalloc.h>
#include <media/i2c/adv7604.h>
#include "board.h"

#define CHILD_BUS 100
#define MAX_PINS 4
#define FIRST_MAP_ADDRESS 0xf2
#define BUS_TIMEOUT_MS 1000

static bool is_holding;
module_param(is_holding, bool, 0444);

/* Blocks while a "hold" is set at this offset, so a test can end a program at a known point. */
void hold_if_at(struct chip *c, int offset)
{
	if (READ_ONCE(c->holds_at) != offset)
		return;
	is_holding = true;
	while (READ_ONCE(c->holds_at) == offset)
		msleep(10);
	is_holding = false;
}

bool is_powered(const struct chip *c)
{
	return (!c->needs_open_node || c->receiver->opens) && (!c->needs_stream || c->node->is_streaming);
}

/* Returns the page that a bus address reaches, or a negative number for a NACK. */
static int page_at(struct chip *c, u16 addr)
{
	if (c->cut_off || !is_powered(c))
		return -1;
	if (addr == c->addr)
		return c->page;
	for (int page = 1; c->has_maps && page < 13; page++)
		if (c->mem[FIRST_MAP_ADDRESS + page] >> 1 == addr)
			return page;
	return -1;
}

static bool at_selector(struct chip *c)
{
	return c->cursor / c->word_bytes == c->selector;
}

static u32 offset_of(struct chip *c, int page)
{
	return (page * 256 * c->word_bytes + c->cursor) % CHIP_BYTES;
}

static u8 read_byte(struct chip *c, int page)
{
	bool is_low_byte = (c->cursor + 1) % c->word_bytes == 0;

	return at_selector(c) ? (is_low_byte ? c->page : 0) : c->mem[offset_of(c, page)];
}

static void write_byte(struct chip *c, int page, u8 value)
{
	u32 offset = offset_of(c, page);
	u8 earlier = c->mem[offset];

	if (at_selector(c)) {
		c->page = value & c->page_mask;
		return;
	}
	c->written[offset] = value;
	__set_bit(offset, c->was_written);
	c->mem[offset] = offset == c->clears_at ? value & ~c->clears : value;
	note_camera_write(c, offset, earlier);
}

static int answer(struct chip *c, struct i2c_msg *msgs, int count)
{
	for (struct i2c_msg *m = msgs; m < msgs + count; m++) {
		int page = page_at(c, m->addr), i = 0;

		if (page < 0)
			return -ENXIO;
		if (m->flags & I2C_M_RD) {
			while (offset_of(c, page) == READ_ONCE(c->hangs_at))
				msleep(50);
			for (; i < m->len; i++, c->cursor++)
				m->buf[i] = read_byte(c, page);
		} else if (m->len >= c->addr_bytes) {
			for (c->cursor = 0; i < c->addr_bytes; i++)
				c->cursor = c->cursor << 8 | m->buf[i];
			for (c->cursor *= c->word_bytes; i < m->len; i++, c->cursor++)
				write_byte(c, page, m->buf[i]);
			if (m->len > c->addr_bytes)
				hold_if_at(c, c->cursor - (m->len - c->addr_bytes));
		}
	}
	return count;
}

int chip_transfer(struct i2c_adapter *bus, struct i2c_msg *msgs, int count)
{
	struct chip *c = container_of(bus, struct chip, bus);
	int result;

	if (c->stalls_until && time_before(jiffies, READ_ONCE(c->stalls_until))) {
		msleep(BUS_TIMEOUT_MS);
		return -ETIMEDOUT;
	}
	if (c->transfer_us)
		fsleep(c->transfer_us);
	result = answer(c, msgs, count);
	c->transfers++;
	for (struct i2c_msg *m = msgs; result == count && m < msgs + count; m++)
		log_message(c, m);
	return result;
}

u32 bus_functions(struct i2c_adapter *bus)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm algorithm = { .master_xfer = chip_transfer, .functionality = bus_functions };

void list_writes(struct seq_file *file, struct chip *c)
{
	unsigned long offset;

	seq_printf(file, "%d transfers %lu\n", c->bus.nr, c->transfers);
	for_each_set_bit(offset, c->was_written, CHIP_BYTES)
		seq_printf(file, "%d %lu %u\n", c->bus.nr, offset, c->written[offset]);
}

static int preset(struct chip *c, char *list)
{
	for (char *item; (item = strsep(&list, ","));) {
		u32 offset = simple_strtoul(strsep(&item, ":"), NULL, 0);

		if (!item || hex2bin(c->mem + offset, item, strlen(item) / 2))
			return -EINVAL;
	}
	return 0;
}

/* Registers software nodes for a device, its port and its endpoint. Returns them in that order. */
static struct software_node *add_nodes(const char *name, struct property_entry *of_device, struct property_entry *of_end)
{
	struct software_node *nodes = kcalloc(3, sizeof(*nodes), GFP_KERNEL);

	nodes[0] = (struct software_node){ name, NULL, property_entries_dup(of_device) };
	nodes[1] = (struct software_node){ "port@0", &nodes[0] };
	nodes[2] = (struct software_node){ "endpoint@0", &nodes[1], property_entries_dup(of_end) };
	for (int i = 0; i < 3; i++)
		software_node_register(&nodes[i]);
	return nodes;
}

/* Builds a chip's firmware node. The graph helpers skip an endpoint that has no remote endpoint. */
static struct fwnode_handle *describe(const char *line)
{
	static const u32 lanes[] = { 1, 2, 3, 4 };
	int bus = number(line, "bus", 0), lane_count = number(line, "lanes", 0), link_count = 0;
	struct software_node_ref_args other_end = { &add_nodes(kasprintf(GFP_KERNEL, "csi%d", bus), NULL, NULL)[2] };
	struct property_entry device[] = { PROPERTY_ENTRY_U32("clock-frequency", number(line, "clock", 0)), {} };
	struct property_entry end[4] = { PROPERTY_ENTRY_REF_ARRAY_LEN("remote-endpoint", &other_end, 1) };
	char *links = word(line, "links");
	u64 hertz[4];

	end[1] = lane_count ? PROPERTY_ENTRY_U32_ARRAY_LEN("data-lanes", lanes, lane_count) : PROPERTY_ENTRY_U32("hsync-active", 1);
	for (char *item; (item = strsep(&links, ","));)
		hertz[link_count++] = simple_strtoull(item, NULL, 0);
	if (link_count)
		end[2] = PROPERTY_ENTRY_U64_ARRAY_LEN("link-frequencies", hertz, link_count);
	return software_node_fwnode(add_nodes(kasprintf(GFP_KERNEL, "chip%d", bus), device, end));
}

static int pin_output(struct gpio_chip *pins, unsigned int pin, int value)
{
	return 0;
}

static void pin_set(struct gpio_chip *pins, unsigned int pin, int value)
{
}

static int add_pins(struct chip *c, const char *device, char *names)
{
	struct gpiod_lookup_table *table = kzalloc(struct_size(table, table, MAX_PINS + 1), GFP_KERNEL);

	c->pins = (struct gpio_chip){ .label = device, .base = -1, .ngpio = MAX_PINS, .direction_output = pin_output, .set = pin_set };
	table->dev_id = device;
	for (int pin = 0; names; pin++)
		table->table[pin] = GPIO_LOOKUP(device, pin, strsep(&names, ","), GPIO_ACTIVE_HIGH);
	gpiod_add_lookup_table(table);
	return gpiochip_add_data(&c->pins, NULL);
}

static int add_clock(const char *device, unsigned long hertz)
{
	struct clk_hw *clock = clk_hw_register_fixed_rate(NULL, device, NULL, 0, hertz);

	return IS_ERR(clock) ? PTR_ERR(clock) : clk_hw_register_clkdev(clock, NULL, device);
}

#ifdef CONFIG_REGULATOR
static int switch_on(struct regulator_dev *supply)
{
	((struct chip *)rdev_get_drvdata(supply))->is_supplied = true;
	return 0;
}

static int switch_off(struct regulator_dev *supply)
{
	((struct chip *)rdev_get_drvdata(supply))->is_supplied = false;
	return 0;
}

static int is_on(struct regulator_dev *supply)
{
	return ((struct chip *)rdev_get_drvdata(supply))->is_supplied;
}

static int add_supply(struct chip *c, const char *device, const char *name)
{
	static const struct regulator_ops ops = { .enable = switch_on, .disable = switch_off, .is_enabled = is_on };
	static const struct regulator_desc kind = { .name = "lab", .ops = &ops, .owner = THIS_MODULE };
	struct regulator_consumer_supply user = { .dev_name = device, .supply = name };
	struct regulator_init_data facts = {
		.constraints = { .name = name, .valid_ops_mask = REGULATOR_CHANGE_STATUS },
		.consumer_supplies = &user, .num_consumer_supplies = 1,
	};
	struct regulator_config config = { .dev = &c->bus.dev, .init_data = &facts, .driver_data = c };

	return PTR_ERR_OR_ZERO(regulator_register(&c->bus.dev, &kind, &config));
}
#else
#define add_supply(...) (-EOPNOTSUPP)
#endif

static struct i2c_device_id *id_table_of(const char *client)
{
	struct i2c_device_id *table = kcalloc(2, sizeof(*table), GFP_KERNEL);

	strscpy(table->name, client);
	return table;
}

static int provide_driver(const char *line, const char *client)
{
	const char *acpi = word(line, "acpi");
	struct device_driver *found = driver_find(acpi ?: client, &i2c_bus_type);

	if (acpi && found)
		to_i2c_driver(found)->id_table = id_table_of(client);
	if (!found && !strcmp(client, "planted"))
		return add_planted_driver(id_table_of(client));
	if (found || !number(line, "stand_in", 0))
		return 0;
	return add_stand_in_driver(client, id_table_of(client));
}

static int mux_select(struct i2c_mux_core *mux, u32 channel)
{
	container_of(mux->parent, struct chip, bus)->cut_off = false;
	return 0;
}

static int mux_deselect(struct i2c_mux_core *mux, u32 channel)
{
	container_of(mux->parent, struct chip, bus)->cut_off = true;
	return 0;
}

static struct i2c_adapter *add_mux(struct chip *c, struct device *dev)
{
	struct i2c_mux_core *mux = i2c_mux_alloc(&c->bus, dev, 1, 0, 0, mux_select, mux_deselect);

	c->cut_off = true;
	return i2c_mux_add_adapter(mux, c->bus.nr + CHILD_BUS, 0) ? NULL : mux->adapter[0];
}

static int alias_given(struct i2c_atr *atr, u32 channel, const struct i2c_client *client, u16 alias)
{
	((struct chip *)i2c_atr_get_driver_data(atr))->addr = alias;
	return 0;
}

static void alias_taken(struct i2c_atr *atr, u32 channel, const struct i2c_client *client)
{
}

static int is_bus(struct device *dev, void *unused)
{
	return !!i2c_verify_adapter(dev);
}

/* Adds an I2C address translator and returns its child bus, which gets a dynamic number. */
static struct i2c_adapter *add_translator(struct chip *c)
{
	static const struct i2c_atr_ops ops = { .attach_client = alias_given, .detach_client = alias_taken };
	static const u32 aliases[] = { 0x4a, 0x4b };
	static const struct property_entry pool[] = { PROPERTY_ENTRY_U32_ARRAY("i2c-alias-pool", aliases), {} };
	struct i2c_board_info info = { I2C_BOARD_INFO("translator", 0x3d), .fwnode = fwnode_create_software_node(pool, NULL) };
	struct i2c_client *client = i2c_new_client_device(&c->bus, &info);
	struct i2c_atr *atr = IS_ERR(client) ? ERR_CAST(client) : i2c_atr_new(&c->bus, &client->dev, &ops, 1);

	if (IS_ERR(atr))
		return NULL;
	i2c_atr_set_driver_data(atr, c);
	if (i2c_atr_add_adapter(atr, 0, NULL, info.fwnode))
		return NULL;
	return i2c_verify_adapter(device_find_child(&client->dev, NULL, is_bus));
}

static struct i2c_adapter *add_buses(struct chip *c, const char *line)
{
	struct platform_device *dev = platform_device_register_simple("soc-i2c", number(line, "bus", 0), NULL, 0);
	const char *behind = word(line, "behind") ?: "";

	if (IS_ERR(dev))
		return NULL;
	c->bus.nr = dev->id;
	c->bus.algo = &algorithm;
	c->bus.dev.parent = &dev->dev;
	strscpy(c->bus.name, dev_name(&dev->dev));
	if (i2c_add_numbered_adapter(&c->bus))
		return NULL;
	if (!strcmp(behind, "mux"))
		return add_mux(c, &dev->dev);
	return strcmp(behind, "atr") ? &c->bus : add_translator(c);
}

struct chip *add_chip(const char *line, struct receiver *receiver)
{
	static struct adv76xx_platform_data no_choices;
	struct chip *c = vzalloc(sizeof(*c));
	const char *path = word(line, "node"), *subdev_path = word(line, "subdev_node") ?: path;
	struct i2c_board_info info = { .addr = number(line, "addr", 0) };
	struct device_node *subdev_node = subdev_path ? tree_node(subdev_path) : NULL;
	const char *client = word(line, "client"), *device;
	char *pins = word(line, "pins"), *presets = word(line, "preset");
	struct i2c_adapter *bus;
	int err;

	c->line = kstrdup(line, GFP_KERNEL);
	c->receiver = receiver;
	c->node = receiver ? &receiver->nodes[number(line, "port", 0)] : NULL;
	c->subdev_name = word(line, "subdev");
	c->addr = info.addr;
	c->addr_bytes = number(line, "addr_bytes", 2);
	c->word_bytes = number(line, "word_bytes", 1);
	c->selector = number(line, "selector", -1);
	c->page_mask = number(line, "page_mask", 0xff);
	c->has_maps = number(line, "maps", 0);
	c->clears_at = number(line, "clears_at", 0);
	c->clears = number(line, "clears", 0);
	c->hangs_at = c->holds_at = -1;
	if (presets && preset(c, presets))
		return ERR_PTR(-EINVAL);
	if (word(line, "channel")) {
		c->bus.nr = number(line, "bus", 0);
		put_on_channel(c, number(line, "channel", 0));
		err = await_subdev(c, &c->bus, c->addr, NULL);
		return err ? ERR_PTR(err) : c;
	}
	info.of_node = path ? tree_node(path) : NULL;
	info.fwnode = path ? of_fwnode_handle(info.of_node) : describe(line);
	bus = add_buses(c, line);
	if (!bus)
		return ERR_PTR(-EBUSY);

	strscpy(info.type, client);
	add_camera(c, client);
	info.dev_name = word(line, "acpi") ? client : NULL;
	if (number(line, "stand_in", 0) || !strcmp(client, "planted"))
		info.platform_data = c;
	else if (c->has_maps)
		info.platform_data = &no_choices;
	device = info.dev_name ? kasprintf(GFP_KERNEL, "i2c-%s", client) : kasprintf(GFP_KERNEL, "%d-%04x", bus->nr, info.addr);
	err = (pins ? add_pins(c, device, pins) : 0) ?:
	      (word(line, "supply") ? add_supply(c, device, word(line, "supply")) : 0) ?:
	      add_clock(device, number(line, "clock", 24000000)) ?: provide_driver(line, client) ?:
	      (receiver && number(line, "linked", 1) ? await_subdev(c, bus, info.addr, subdev_node) : 0) ?:
	      PTR_ERR_OR_ZERO(c->client = i2c_new_client_device(bus, &info));
	c->needs_open_node = number(line, "needs_open_node", 0);
	c->needs_stream = number(line, "needs_stream", 0);
	return err ? ERR_PTR(err) : c;
}

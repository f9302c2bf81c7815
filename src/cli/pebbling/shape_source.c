/* A shape as source code, for firmware. */
#include <inttypes.h>

#include "cli/pebbling/sizing.h"

void write_shape_source(FILE *file, const cairn_shape *shape)
{
    fprintf(
        file,
        "/* Written by cairn plan. The nodes take %zu bytes of constants. Each chain also needs\n"
        " * PLANNED_PEBBLES slots. As many labels, which are optional, take %zu bytes. */\n"
        "#ifndef CAIRN_PLANNED_H\n"
        "#define CAIRN_PLANNED_H\n\n"
        "#if !defined(CAIRN_SHAPE_H) && defined(__has_include)\n"
        "#if !__has_include(<cairn/shape.h>)\n"
        "#include \"cairn_core.h\" /* the amalgamation */\n"
        "#endif\n"
        "#endif\n"
        "#ifndef CAIRN_SHAPE_H\n"
        "#include <cairn/shape.h>\n"
        "#endif\n\n"
        "#define PLANNED_LENGTH UINT64_C(%" PRIu64 ")\n"
        "#define PLANNED_HASHES %" PRIu32 "\n"
        "#define PLANNED_PEBBLES %" PRIu32 "\n\n"
        "/* left, right, size, slack, lead */\n"
        "static const cairn_node planned_nodes[] = {\n",
        shape->node_count * sizeof *shape->nodes, shape->pebbles * sizeof(cairn_label),
        shape->length, shape->hashes, shape->pebbles);
    for (const cairn_node *node = shape->nodes; node < shape->nodes + shape->node_count; node++)
        fprintf(file, "    {%" PRIu32 ", %" PRIu32 ", %" PRIu64 "u, %" PRIu64 "u, %" PRIu64 "u},\n",
                node->left, node->right, node->size, node->slack, node->lead);
    fprintf(file,
            "};\n\n"
            "static const cairn_shape planned_shape = {\n"
            "    planned_nodes, %zu, PLANNED_LENGTH, PLANNED_HASHES, PLANNED_PEBBLES, {0, 0}};\n\n"
            "#endif\n",
            shape->node_count);
}

"""Write rows as each kind of workbook, with libraries other than those that read them."""

import datetime

import openpyxl
import pandas as pd
import xlwt


def workbook(name, **sheets):
    if name.endswith(".xlsx"):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(name)
    elif name.endswith(".xls"):
        book, day = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD.MM.YYYY")
        for title, rows in sheets.items():
            sheet = book.add_sheet(title)
            for line, row in enumerate(rows):
                for place, cell in enumerate(row):
                    sheet.write(line, place, cell, *[day] * isinstance(cell, datetime.date))
        book.save(name)
    else:
        with pd.ExcelWriter(name, engine="odf") as book:
            for title, rows in sheets.items():
                width = max(map(len, rows))
                pd.DataFrame([row + [None] * (width - len(row)) for row in rows], dtype=object).to_excel(
                    book, sheet_name=title, header=False, index=False
                )
    return name
